using System.CommandLine;
using System.Globalization;
using SelMaint.Contracts.Input;

namespace SelMaint.Host.Serving;

/// <summary>
/// A flag that can also be given as an environment variable: <c>--max-backlog</c> as <c>SELMAINT_MAX_BACKLOG</c>. The
/// flag wins.
/// </summary>
internal sealed class Setting : Option<string>
{
    public Setting(Command command, string flag, string helpName, string description)
        : base(flag)
    {
        HelpName = helpName;
        Description = description;
        command.Add(this);
    }

    public string Flag => Name;

    public static string VariableOf(string flag) =>
        $"SELMAINT_{flag.TrimStart('-').Replace('-', '_').ToUpperInvariant()}";

    /// <summary>Lets the flag stand several times, each adding to its <see cref="List"/>.</summary>
    public Setting Repeatable()
    {
        Arity = ArgumentArity.OneOrMore;
        CustomParser = given => string.Join(',', given.Tokens.Select(token => token.Value));
        return this;
    }

    public string? Text(ParseResult parsed) =>
        (parsed.GetValue(this) ?? Environment.GetEnvironmentVariable(VariableOf(Flag)))?.Trim() is { Length: > 0 } text
            ? text
            : null;

    public string[]? List(ParseResult parsed) =>
        Text(parsed)?.Split([',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            is { Length: > 0 } items
            ? items
            : null;

    public double? Number(ParseResult parsed, double min, double max) =>
        Text(parsed) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && number >= min
        && number <= max
            ? number
        : throw Error(parsed, $"must be a number from {min} to {max}, but is {Names.Quote(text)}");

    public int? Whole(ParseResult parsed, int min, int max) =>
        Text(parsed) is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max ? number
        : throw Error(parsed, $"must be a whole number from {min} to {max}, but is {Names.Quote(text)}");

    public string? Choice(ParseResult parsed, params string[] choices) =>
        Text(parsed) is not { } text
            ? null
            : Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
                ?? throw Error(parsed, Names.Unknown("value", text, choices));

    /// <summary>Names the flag or the variable, whichever the value came from.</summary>
    public InputException Error(ParseResult parsed, string cause) =>
        new(parsed.GetValue(this) is null && Text(parsed) is not null ? VariableOf(Flag) : Flag, cause);
}
