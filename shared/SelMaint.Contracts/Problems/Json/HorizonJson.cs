using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Contracts.Problems.Json;

internal static class HorizonJson
{
    private enum Named
    {
        LongRun,
    }

    public static Horizon Read(JsonInput input) =>
        input.Kind switch
        {
            JsonValueKind.Number => Horizon.Of(input.WholeNumber(1, Horizon.MaxMissions)),
            JsonValueKind.String when input.Choice<Named>() == Named.LongRun => Horizon.LongRun,
            _ => throw input.Error("must be a number of missions, or \"longRun\""),
        };

    public static void WriteField(Utf8JsonWriter json, Horizon horizon)
    {
        if (horizon == Horizon.LongRun)
        {
            json.WriteChoice("horizon", Named.LongRun);
        }

        json.WriteUnless("horizon", horizon.Missions, 1);
    }

    /// <summary>Refuses what looking ahead does not cover.</summary>
    public static void Check(Problem problem, string place)
    {
        if (problem.Horizon.LooksAhead && Obstacle(problem) is { } cause)
        {
            throw new InputException(place, cause);
        }
    }

    private static string? Obstacle(Problem problem)
    {
        if (problem.Objective != Objective.MinCost)
        {
            return "above 1 it needs the objective \"minCost\"; leave it out to plan each break alone";
        }

        if (problem.Components.Count > Horizon.MaxComponents)
        {
            return $"above 1 it takes at most {Horizon.MaxComponents:N0} components, "
                + $"but there are {problem.Components.Count:N0}";
        }

        var used = problem.Components.Select(component => component.Type).Distinct();
        return
            problem.Horizon == Horizon.LongRun
            && used.FirstOrDefault(id => IsLostForGood(problem.Types[id])) is { } lost
            ? $"there is no long run, since no action puts a failed {Names.Quote(lost)} back to work; "
                + "add one, or give a number of missions"
            : null;
    }

    private static bool IsLostForGood(ComponentType type) =>
        type is not { Lifetime: PerMissionLifetime { Reliability: 1 }, PropagatedLifetime: null }
        && !type.Actions.Any(action => action.AppliesTo(working: false) && !action.Inspection);
}
