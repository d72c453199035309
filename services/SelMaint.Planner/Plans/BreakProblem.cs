using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Platform.Storage;

namespace SelMaint.Planner.Plans;

/// <summary>A break's problem as the fleet reported it, with any person's changes laid over it.</summary>
internal sealed class BreakProblem
{
    public BreakProblem(Problem reported, Replan? replan)
    {
        ToSolve = reported;
        if (replan is not null)
        {
            var pins = reported
                .Components.Where(component =>
                    replan.Pin.TryGetValue(component.Id, out var action)
                    && ActionsFor(reported, component).Contains(action)
                )
                .ToDictionary(component => component.Id, component => replan.Pin[component.Id]);

            // A person's word outranks both the design's list of allowed actions and an enforced alert.
            ToSolve = replan.Limits.ApplyTo(reported) with
            {
                Components =
                [
                    .. reported.Components.Select(each =>
                        pins.TryGetValue(each.Id, out var pin) ? each with { Allow = [pin], Alert = null }
                        : replan.Forbid?.GetValueOrDefault(each.Id) is { } forbidden
                            ? Without(forbidden, each, reported)
                        : each
                    ),
                ],
            };
            Replan = replan with
            {
                Unpinned = pins.Count == replan.Pin.Count ? null : [.. replan.Pin.Keys.Except(pins.Keys)],
            };
            OriginalJson = Stored.Json(reported);
        }

        Json = Stored.Json(ToSolve);
    }

    public Problem ToSolve { get; }

    public Replan? Replan { get; }

    public string Json { get; }

    /// <summary>Null if nobody has changed it.</summary>
    public string? OriginalJson { get; }

    /// <summary>What the component can be pinned to in the state that it is in.</summary>
    public static IEnumerable<string> ActionsFor(Problem problem, Component component) =>
        problem
            .Types[component.Type]
            .Actions.Where(action => action.AppliesTo(component.State.Working))
            .Select(action => action.Id)
            .Append(Component.NoAction);

    // If the design allows nothing else, the component is left alone.
    private static Component Without(IReadOnlyList<string> forbidden, Component component, Problem problem) =>
        component with
        {
            Allow =
            [
                .. (component.Allow ?? ActionsFor(problem, component))
                    .Except(forbidden)
                    .DefaultIfEmpty(Component.NoAction),
            ],
        };
}
