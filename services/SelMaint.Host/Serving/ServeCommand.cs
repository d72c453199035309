using System.CommandLine;
using SelMaint.Host.CommandLine;
using SelMaint.Platform.Hosting;

namespace SelMaint.Host.Serving;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "serve",
            "Run the services: all in this process with nothing else to install, or some of them as part of a cluster. "
                + "Every flag is also a variable: --max-backlog is SELMAINT_MAX_BACKLOG."
        );
        var flags = new ServeFlags(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = flags.Read(parsed);
                await using var server = await Server.StartAsync(settings, Services.All);
                if (await server.WhenReadyAsync(cancellation) && !settings.JsonLogs)
                {
                    var place = settings.Cluster is null
                        ? $"Data is in {Path.GetFullPath(settings.DataFolder)}"
                        : $"Roles: {settings.Cluster}";
                    await terminal.Error.WriteLineAsync(
                        $"SelMaint is ready at {string.Join(", ", server.Urls)}\n{place}. Ctrl+C stops it."
                    );
                }

                await server.ServeAsync(cancellation);
                return ExitCode.Done;
            }
        );
        return command;
    }
}
