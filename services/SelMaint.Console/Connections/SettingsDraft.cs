using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Console.Widgets;
using SelMaint.Contracts;
using SelMaint.Contracts.Api.Client;

namespace SelMaint.Console.Connections;

/// <summary>
/// Settings while they are edited: those that are stored, and what has been typed over them. What was not touched goes
/// back as it came, and the API is the only judge of the rest.
/// </summary>
public sealed class SettingsDraft
{
    private const string None = "none";

    private readonly JsonObject stored;
    private readonly Func<SettingsDraft, IEnumerable<SettingGroup>> groupsOf;
    private readonly Dictionary<string, string> typed = [];
    private readonly HashSet<Setting> everShown = [];

    /// <param name="stored">Null for something new.</param>
    /// <param name="groupsOf">The settings that apply, given those that are chosen so far.</param>
    internal SettingsDraft(JsonNode? stored, Func<SettingsDraft, IEnumerable<SettingGroup>> groupsOf)
    {
        this.stored = stored?.AsObject() ?? [];
        this.groupsOf = groupsOf;
        IsNew = stored is null;
        everShown.UnionWith(Shown);
    }

    internal bool IsNew { get; }

    /// <summary>Rises with every edit, so that an answer to earlier settings can be told from one to these.</summary>
    internal int Revision { get; private set; }

    internal IEnumerable<SettingGroup> Groups => groupsOf(this);

    private IEnumerable<Setting> Shown => Groups.SelectMany(group => group.Settings);

    internal static ApiBody BodyOf(JsonNode json) =>
        ApiBody.Json(JsonSerializer.SerializeToUtf8Bytes(json, ContractJson.Options));

    internal bool Stores(string path) => StoredAt(path) is not null;

    internal string TextOf(Setting setting) =>
        typed.GetValueOrDefault(setting.Path)
        ?? StoredAt(setting.Path) switch
        {
            null => setting.Kind == SettingKind.Flag
                ? setting.Blank ?? ""
                : setting.Choices.FirstOrDefault().Value ?? "",
            JsonArray items => string.Join('\n', items),
            JsonObject pairs => string.Join('\n', pairs.SelectMany(pair => LinesOf(pair.Key, pair.Value))),
            var value => value.ToString() is "" && setting.MayBeNone ? None : value.ToString(),
        };

    internal void Type(Setting setting, string text)
    {
        typed[setting.Path] = text;
        Revision++;
    }

    /// <exception cref="FormException">A line is not a pair.</exception>
    internal JsonObject ToJson()
    {
        var json = stored.DeepClone().AsObject();
        var shown = Shown.ToList();
        foreach (var hidden in everShown.Where(setting => !shown.Exists(each => each.Path == setting.Path)))
        {
            Put(json, hidden.Path, null);
        }

        foreach (var setting in shown.Where(each => !each.IsOfFormOnly))
        {
            if (typed.ContainsKey(setting.Path) || setting.Kind == SettingKind.Choice)
            {
                Put(json, setting.Path, ValueOf(setting, TextOf(setting)));
            }
        }

        return json;
    }

    /// <summary>Runs a call to the API, and has its refusal name the form's fields.</summary>
    internal async Task<T> SendAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (ApiException refused) when (refused.Errors is [_, ..] errors)
        {
            throw new FormException(
                string.Join('\n', errors.Select(error => $"{LabelOf(error.Place)}: {error.Cause}"))
            );
        }
    }

    private static IEnumerable<string> LinesOf(string key, JsonNode? value) =>
        value is JsonObject inner ? inner.Select(pair => $"{key}/{pair.Key} = {pair.Value}") : [$"{key} = {value}"];

    private static JsonNode? ValueOf(Setting setting, string text)
    {
        var lines = text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return setting.Kind switch
        {
            SettingKind.Flag => text == "true",
            _ when lines is [] => null,
            SettingKind.Secret or SettingKind.Block => text,
            SettingKind.Number => NumberOrText(text.Trim()),
            SettingKind.Lines => new JsonArray([.. lines.Select(line => (JsonNode)line)]),
            SettingKind.Pairs or SettingKind.NestedPairs => PairsOf(setting, lines),
            _ => setting.MayBeNone && text.Trim() == None ? "" : text.Trim(),
        };
    }

    private static JsonNode NumberOrText(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : text;

    private static JsonObject PairsOf(Setting setting, string[] lines)
    {
        var pairs = new JsonObject();
        foreach (var (index, line) in lines.Index())
        {
            var parts = line.Split('=', 2, StringSplitOptions.TrimEntries);
            var isNested = setting.Kind == SettingKind.NestedPairs;
            var keys = isNested ? parts[0].Split('/', 2, StringSplitOptions.TrimEntries) : [parts[0]];
            if (
                parts is not [_, var value]
                || (isNested && keys.Length < 2)
                || (value == "" && !setting.HasSecretValues)
            )
            {
                throw new FormException($"{setting.Label}: write line {index + 1} like “{setting.Blank}”.");
            }

            var owner = isNested ? (pairs[keys[0]] ??= new JsonObject()).AsObject() : pairs;
            var node = setting.HasNumberValues ? NumberOrText(value) : value;
            if (!owner.TryAdd(keys[^1], node))
            {
                throw new FormException($"{setting.Label}: “{parts[0]}” is given twice.");
            }
        }

        return pairs;
    }

    // An object that is left with nothing in it goes too.
    private static void Put(JsonObject owner, string path, JsonNode? value)
    {
        var steps = path.Split('.', 2);
        if (steps is [var outer, var rest])
        {
            var inner = (owner[outer] ??= new JsonObject()).AsObject();
            Put(inner, rest, value);
            if (inner.Count == 0)
            {
                owner.Remove(outer);
            }
        }
        else if (value is null)
        {
            owner.Remove(path);
        }
        else
        {
            owner[path] = value;
        }
    }

    private JsonNode? StoredAt(string path) =>
        path.Split('.').Aggregate((JsonNode?)stored, (node, step) => node?[step]);

    private string LabelOf(string place)
    {
        var path = place.Replace("$.settings.", "$.", StringComparison.Ordinal);
        var named = Shown.FirstOrDefault(setting =>
            path.StartsWith($"$.{setting.Path}", StringComparison.Ordinal)
            && path[(setting.Path.Length + 2)..] is [] or ['.' or '[', ..]
        );
        return named?.Label ?? place;
    }
}
