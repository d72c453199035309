using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

/// <summary>A type's <c>limits</c>, and what a component has <c>used</c> of them.</summary>
internal static class HardLimitJson
{
    public static List<HardLimit> ReadAll(JsonInput list, IReadOnlyList<MaintenanceAction> actions)
    {
        string[] actionIds = [.. actions.Select(action => action.Id).Distinct()];
        var limits = new List<HardLimit>();
        foreach (var item in list.Items(0, ProblemLimits.LimitsPerType))
        {
            var limit = Read(item, actionIds);
            if (limits.Exists(other => other.Id == limit.Id))
            {
                throw item.Required("id").Error($"{Names.Quote(limit.Id)} stands twice");
            }

            limits.Add(limit);
        }

        return limits;
    }

    public static void Write(Utf8JsonWriter json, HardLimit limit)
    {
        json.WriteStartObject();
        json.WriteString("id", limit.Id);
        json.WriteUnless("usage", limit.Usage, null);
        json.WriteUnless("days", limit.Days, null);
        if (limit.ResetBy.Count > 0)
        {
            json.WriteList("resetBy", limit.ResetBy, JsonWriting.Text);
        }

        json.WriteUnless("warnAhead", limit.WarnAhead, null);
        json.WriteEndObject();
    }

    /// <summary>Lays the amounts that an object has over those known before, limit by limit.</summary>
    public static Dictionary<string, double>? ReadUsed(
        JsonInput input,
        IReadOnlyDictionary<string, double>? before,
        ComponentType type
    )
    {
        var used = before?.ToDictionary() ?? [];
        foreach (var (id, amount) in input.Entries())
        {
            if (!type.Limits.Any(limit => limit.Id == id))
            {
                var unknown = Names.Unknown("limit", id, type.Limits.Select(limit => limit.Id));
                throw amount.Error(type.Limits.Count == 0 ? $"{unknown}; the component's type has no limits" : unknown);
            }

            used[id] = amount.Number(NumberRange.NotNegative);
        }

        return used.Count == 0 ? null : used;
    }

    public static void WriteUsed(Utf8JsonWriter json, IReadOnlyDictionary<string, double>? used)
    {
        if (used is not { Count: > 0 })
        {
            return;
        }

        json.WriteStartObject("used");
        foreach (var (id, amount) in used.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            json.WriteNumber(id, amount);
        }

        json.WriteEndObject();
    }

    private static HardLimit Read(JsonInput input, string[] actionIds)
    {
        input.WithFields("id", "usage", "days", "resetBy", "warnAhead");
        var limit = new HardLimit(input.Required("id").Id())
        {
            Usage = input.Optional("usage")?.Number(NumberRange.Positive),
            Days = input.Optional("days")?.Number(NumberRange.Positive),
            ResetBy = [.. input.Optional("resetBy")?.Items(0, ProblemLimits.ActionsPerType).Select(KnownAction) ?? []],
            WarnAhead = input.Optional("warnAhead")?.Number(NumberRange.NotNegative),
        };
        return limit.Usage.HasValue != limit.Days.HasValue
            ? limit
            : throw input.Error("needs exactly one of usage and days; for whichever comes first, give two limits");

        string KnownAction(JsonInput item)
        {
            var id = item.Id();
            return actionIds.Contains(id) ? id : throw item.Error(Names.Unknown("action", id, actionIds));
        }
    }
}
