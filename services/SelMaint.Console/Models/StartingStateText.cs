using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SelMaint.Console.Widgets;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;

namespace SelMaint.Console.Models;

/// <summary>A registration's starting states, and what is wrong with them, in words.</summary>
internal static partial class StartingStateText
{
    public static string Of(StartingState state)
    {
        string?[] parts =
        [
            state.Age is null ? null : $"age {Format.Number(state.Age)}",
            state.Working is { } works ? (works ? "working" : "failed") : null,
            state.Cycle is null ? null : $"cycle {state.Cycle}",
            state.HazardFactor is null ? null : $"hazard factor {Format.Number(state.HazardFactor)}",
            state.ConditionFactor is null ? null : $"condition factor {Format.Number(state.ConditionFactor)}",
            state.AgeAfterLastMaintenance is { } age ? $"age {Format.Number(age)} after its last maintenance" : null,
            .. state.Used?.Select(used => $"{Format.Number(used.Value)} used of {used.Key}") ?? [],
            state.Allow is null ? null : $"may get {string.Join(" or ", state.Allow)}",
            state.Serial is null ? null : $"serial {state.Serial}",
        ];
        return $"{state.Id}: {string.Join(", ", parts.OfType<string>().DefaultIfEmpty("as in the design"))}";
    }

    /// <summary>Names the component, where the error only counts to it.</summary>
    public static string Of(InputError error, JsonNode registration)
    {
        if (ComponentField().Match(error.Place) is not { Success: true, Groups: [_, var index, var field] })
        {
            return $"{Format.Words(error.Place.TrimStart('$', '.'))} {error.Cause}";
        }

        var component = registration["components"]![int.Parse(index.Value, CultureInfo.InvariantCulture)];
        var name = (component as JsonObject)?["id"];
        return field.Value is "id" or ""
            ? $"{name}: {error.Cause}"
            : $"{name}, {Format.Words(field.Value).ToLowerInvariant()}: {error.Cause}";
    }

    [GeneratedRegex(@"^\$\.components\[(\d+)\]\.?(\w*)")]
    private static partial Regex ComponentField();
}
