using System.CommandLine;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Serving;

namespace SelMaint.Release.Tests.Promises;

public sealed class CommandLineTests
{
    [Fact]
    public void The_commands_their_flags_and_their_variables_are_unchanged() =>
        Snapshot.AssertUnchanged(
            "commands.txt",
            Describe(Cli.Commands(new Terminal(TextWriter.Null, TextWriter.Null)), "selmaint")
        );

    private static IEnumerable<string> Describe(Command command, string name) =>
        [
            string.Join(' ', command.Arguments.Select(Describe).Prepend(name)),
            .. command.Options.Select(Describe).Order(StringComparer.Ordinal),
            .. command
                .Subcommands.OrderBy(child => child.Name, StringComparer.Ordinal)
                .SelectMany(child => Describe(child, $"{name} {child.Name}")),
        ];

    private static string Describe(Argument argument) =>
        argument.Arity.MaximumNumberOfValues > 1 ? $"{argument.Name}..." : argument.Name;

    private static string Describe(Option option)
    {
        var takesValue = option.Arity.MinimumNumberOfValues > 0;
        string?[] parts =
        [
            option.Name,
            .. option.Aliases.Order(StringComparer.Ordinal),
            !takesValue ? null
            : option.Arity.MaximumNumberOfValues > 1 ? "VALUE..."
            : "VALUE",
            option.Required ? "required" : null,
            takesValue && option.HasDefaultValue && option.GetDefaultValue() is IConvertible value
                ? $"default={value}"
                : null,
            option is Setting ? $"${Setting.VariableOf(option.Name)}" : null,
        ];
        return $"  {string.Join(' ', parts.OfType<string>())}";
    }
}
