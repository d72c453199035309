using System.CommandLine;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Serving;
using SelMaint.Platform.Hosting;

namespace SelMaint.Deployment.Tests;

/// <summary>
/// A container of the image as the real command line reads it. It fails the test on any command, flag or variable that
/// is not taken.
/// </summary>
internal sealed class Launch
{
    private static readonly string[] VariablesOfLibraries =
    [
        "OTEL_EXPORTER_OTLP_ENDPOINT",
        "MASSTRANSIT_USAGE_TELEMETRY",
    ];

    public Launch(IReadOnlyList<string> arguments, IReadOnlyDictionary<string, string> given)
    {
        var commands = Cli.Commands(new Terminal(TextWriter.Null, TextWriter.Null));
        var parsed = commands.Parse(arguments);
        Assert.Empty(parsed.Errors);
        Assert.DoesNotContain(parsed.Tokens, token =>
            token.Type == System.CommandLine.Parsing.TokenType.Argument && token.Value.StartsWith('-')
        );

        var command = parsed.CommandResult.Command;
        var flagsByVariable = command
            .Options.Concat(
                command.Parents.OfType<Command>().SelectMany(parent => parent.Options).Where(option => option.Recursive)
            )
            .ToDictionary(option => Setting.VariableOf(option.Name), option => option.Name);
        Variables = given
            .UnionBy(command.Name == "serve" ? Image.Variables : [], variable => variable.Key)
            .ToDictionary();
        var namedByFlags = arguments.SkipWhile(argument => argument != "--from-env").Skip(1).Take(1).ToList();
        Assert.Empty(Variables.Keys.Except([.. flagsByVariable.Keys, .. VariablesOfLibraries, .. namedByFlags]));
        Assert.Empty(namedByFlags.Except(Variables.Keys));

        if (command.Name == "serve")
        {
            // As flags, so that this process's own environment stays untouched.
            var settings = Variables
                .Where(variable => flagsByVariable.ContainsKey(variable.Key))
                .Select(variable => $"{flagsByVariable[variable.Key]}={variable.Value}");
            var serve = new Command("serve");
            var flags = new ServeFlags(serve);
            var whole = serve.Parse([.. arguments.Skip(1), .. settings]);
            Assert.Empty(whole.Errors);
            Server = flags.Read(whole);
        }
    }

    /// <summary>Every role that a cluster must run.</summary>
    public static IEnumerable<string> Roles => Services.All.Select(service => service.Role).Order();

    public Dictionary<string, string> Variables { get; }

    /// <summary>Null for a command other than <c>serve</c>.</summary>
    public ServerSettings? Server { get; }

    public int Port => new Uri(Server!.Urls.Single()).Port;

    public string Role => Server!.Cluster!.Roles.Single();
}
