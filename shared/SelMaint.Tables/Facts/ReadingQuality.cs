using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Facts;

/// <summary>
/// Reads the flag with which a gateway says whether a reading can be trusted: a boolean, a word, or a code of OPC DA
/// or OPC UA. An uncertain reading counts as bad, and a flag that could mean either is refused.
/// </summary>
public static partial class ReadingQuality
{
    private const long FirstUncertainInOpcUa = 0x4000_0000;

    private static readonly string[] FieldNames = ["quality", "statusCode", "valid", "isValid"];

    /// <summary>The field of the object that holds its quality under a usual name, in any letter case.</summary>
    /// <param name="holdsSeveral">Whether its fields are sensors, so that <c>q</c> may be a flow.</param>
    public static JsonInput? FieldIn(JsonInput owner, bool holdsSeveral = false) =>
        owner.FirstNamed(FieldNames)
        ?? (owner.Optional("q") is { } brief && (!holdsSeveral || brief.Kind != JsonValueKind.Number) ? brief : null)
        ?? (
            owner.FirstNamed(["status"]) is { Kind: JsonValueKind.String } status && IsBadStatus(status) ? status : null
        );

    /// <param name="good">The flags that are good, if the user has listed them.</param>
    public static bool IsGood(JsonInput flag, IReadOnlyList<string>? good = null)
    {
        var text = flag.Element.ToString().Trim();
        if (good is not null)
        {
            return good.Contains(text, StringComparer.OrdinalIgnoreCase);
        }

        var meaning = long.TryParse(text, CultureInfo.InvariantCulture, out var code)
            ? MeaningOf(code, isOpcUa: flag.Path.Contains("statusCode", StringComparison.OrdinalIgnoreCase))
            : MeaningOf(flag.Kind is JsonValueKind.Object or JsonValueKind.Array ? "" : text);
        return meaning
            ?? throw flag.Error(
                $"{Names.Quote(text)} could be a good quality or a bad one; "
                    + "send true or false, or list the good ones in a feed's mapping"
            );
    }

    // A status is more often the machine's, such as "running" or "fault", and then the reading holds.
    private static bool IsBadStatus(JsonInput status) => BadStatus().IsMatch(status.Text());

    private static bool? MeaningOf(string word) =>
        BadWord().IsMatch(word) ? false
        : GoodWord().IsMatch(word) ? true
        : null;

    // 0 is good in OPC UA, and bad in OPC DA and as a boolean.
    private static bool? MeaningOf(long code, bool isOpcUa) =>
        code switch
        {
            0 when isOpcUa => true,
            < int.MinValue or > uint.MaxValue => null,
            < 0 or >= FirstUncertainInOpcUa => false,
            _ when isOpcUa => null,
            1 or (>= 192 and <= 219) => true,
            (>= 4 and <= 32) or (>= 64 and <= 88) when code % 4 == 0 => false,
            _ => null,
        };

    [GeneratedRegex("^(bad|uncertain|invalid|stale)", RegexOptions.IgnoreCase)]
    private static partial Regex BadStatus();

    [GeneratedRegex(
        @"^(false|no\b|nok|not|error|fail|fault|invalid|stale|questionable)|(\b|status)(bad|uncertain)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex BadWord();

    [GeneratedRegex(@"^(true|yes|ok|valid)\b|(\b|status)good", RegexOptions.IgnoreCase)]
    private static partial Regex GoodWord();
}
