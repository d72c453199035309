using System.Text.RegularExpressions;
using SelMaint.StandIns;

namespace SelMaint.Release.Tests.Manual;

/// <summary>Runs each page's <c>sh</c> blocks from top to bottom as one script, under <c>prelude.sh</c>.</summary>
[Collection<SharedServer>]
public sealed partial class ShellExampleTests(SharedServer.Fixture server)
{
    private const string Divider = "-- next example --";

    public static TheoryData<string> Pages =>
        [.. ManualPage.Names.Where(page => new ManualPage(page).Examples.Exists(example => example.IsRun))];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Its_examples_run_and_print_what_it_shows(string page)
    {
        var examples = new ManualPage(page).Examples;

        var run = await RunAsync(
            string.Concat(examples.Select(example => $"echo '{Divider}'\n{(example.IsRun ? example.Text : "")}\n"))
        );

        var outputs = run.Output.Split(Divider)[1..];
        var last = examples[Math.Max(outputs.Length - 1, 0)];
        Assert.True(
            run.ExitCode == 0,
            $"""
            {last.Place} failed. If it cannot run in a test, open it with ```sh not-run: REASON
            {outputs.LastOrDefault(run.Output)}
            """
        );
        Assert.All(examples.Index().Where(each => each.Item.Mark == "output"), shown =>
            shown.Item.AssertShownIn(outputs[shown.Index - 1])
        );
    }

    [GeneratedRegex("""\b[a-z]+://(?<host>[^/\s"']+)""")]
    private static partial Regex Address();

    private async Task<Finished> RunAsync(string script)
    {
        using var folder = new ScratchFolder();
        await using var broker = await Mosquitto.StartAsync();
        await using var receiver = new WebhookReceiver();
        await using var maximo = new MaximoStandIn(TimeProvider.System);
        await using var odoo = new OdooStandIn(TimeProvider.System);
        var standIns = new Dictionary<string, string>
        {
            ["http://localhost:5080"] = $"http://127.0.0.1:{server.Api.Url.Port}",
            ["mqtt://localhost"] = broker.Url,
            ["http://127.0.0.1:9000"] = receiver.Url,
            ["https://maximo.example.com"] = maximo.Url,
            ["https://odoo.example.com"] = odoo.Url,
        };
        script = Address()
            .Replace(script, address =>
                standIns.GetValueOrDefault(address.Value)
                ?? throw new InvalidOperationException(
                    $"Nothing stands in for {address}. Open its example with ```sh not-run: REASON"
                )
            );
        script = script.Replace(
            "--data selmaint-data",
            $"--data {server.Installation.Folder}",
            StringComparison.Ordinal
        );

        var prelude = await File.ReadAllTextAsync(Repository.PathOf("tests/SelMaint.Release.Tests/Manual/prelude.sh"));
        try
        {
            return await Shell.RunAsync(
                "bash",
                [folder.Write("page.sh", prelude + script)],
                new Dictionary<string, string>
                {
                    ["EXAMPLES"] = Repository.PathOf("examples"),
                    ["TOOL"] = Shell.SelmaintDll,
                    ["SERVER_PORT"] = $"{server.Api.Url.Port}",
                    ["BROKER_PORT"] = $"{broker.Port}",
                }
            );
        }
        finally
        {
            await server.DisconnectAsync();
        }
    }
}
