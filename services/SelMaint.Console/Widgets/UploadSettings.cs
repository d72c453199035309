using System.Text.RegularExpressions;
using SelMaint.Contracts.Api.Client;

namespace SelMaint.Console.Widgets;

/// <summary>
/// How a visitor says that a file is to be read. The readers name what they need as query parameters, which are put
/// into the form's words here.
/// </summary>
public sealed partial class UploadSettings
{
    internal IReadOnlyList<PairSetting> Lists { get; init; } = [];

    internal IReadOnlyList<UploadSetting> Singles { get; init; } = [];

    internal Dictionary<string, string?> Answers { get; } = [];

    /// <summary>The parameters that a refusal or a warning has named so far.</summary>
    internal HashSet<string> Asked { get; } = [];

    /// <summary>Those of the chosen file, as far as they are known.</summary>
    internal IReadOnlyList<string> Columns { get; set; } = [];

    /// <exception cref="FormException">A mapping is not usable.</exception>
    internal List<(string Name, string Value)> Parameters() =>
        [
            .. Lists.SelectMany(list => list.Parameters()),
            .. from answer in Answers
            where !string.IsNullOrWhiteSpace(answer.Value)
            select (answer.Key, answer.Value!.Trim()),
        ];

    internal Query ToQuery() => new(Parameters().Select(parameter => (parameter.Name, (object?)parameter.Value)));

    /// <summary>Brings forward what was said of an earlier file, lest it hold for the next unseen.</summary>
    internal void ShowAnswered() => Asked.UnionWith(Answered());

    /// <summary>Rewords a reader's message, and brings forward the fields in which it can be answered.</summary>
    internal string Explain(string message) => ParameterOrQuotation().Replace(message, Reword);

    private IEnumerable<string> Answered() =>
        [
            .. Answers.Where(answer => !string.IsNullOrWhiteSpace(answer.Value)).Select(answer => answer.Key),
            .. Lists.Where(list => list.Pairs.Count > 0).Select(list => list.Name).OfType<string>(),
        ];

    private string Reword(Match match)
    {
        var name = match.Groups["name"].Value;
        var key = match.Groups["key"].Value;
        var equals = match.Groups["equals"].Success && !match.Groups["placeholder"].Success ? " = " : "";
        if (Lists.FirstOrDefault(list => list.Name == name) is { } pairs)
        {
            Offer(pairs, key);
            return key is "" ? $"“{pairs.Label}”{equals}" : $"“{pairs.Label}” for {key}{equals}";
        }

        var rest = key is "" ? equals : $" = {key}=";
        if (Singles.FirstOrDefault(setting => setting.Name == name) is { } single)
        {
            Asked.Add(name);
            return $"“{single.Label}”{rest}";
        }

        if (Lists.FirstOrDefault(list => list.Name is null && list.Keys.Any(each => each.Key == name)) is { } roles)
        {
            Offer(roles, name);
            var isColumn = match.Groups["placeholder"].Value == "COLUMN";
            return isColumn ? $"a column for “{roles.WordsFor(name)}”" : $"“{roles.WordsFor(name)}”{rest}";
        }

        return match.Value;
    }

    private void Offer(PairSetting list, string key)
    {
        Asked.Add(list.Name ?? key);
        if (!list.Pairs.Exists(pair => pair.Key == key || key is ""))
        {
            list.Pairs.Add(new() { Key = key });
        }
    }

    // What stands in quotation marks is the user's own text, and stays as it is.
    [GeneratedRegex(
        """
            "[^"\n]*"|(?<![\w?])\?(?<name>[a-zA-Z]+)
            (?<equals>=((?<key>[\w.-]+)=)?(?<placeholder>((COLUMN|VALUE|NUMBER|NAME|true)\b(,NAME)?(,…)?))?)?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex ParameterOrQuotation();
}
