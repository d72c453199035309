using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planner.Plans;

namespace SelMaint.Planner.Decisions;

/// <summary>Changes to one break's problem. They replace any earlier changes, so an empty request undoes those.</summary>
/// <param name="Pin">For each component named, the action that it must get, or <c>none</c>.</param>
internal sealed record ReplanRequest(IReadOnlyDictionary<string, string>? Pin = null, string? Note = null)
{
    /// <summary>Any of mission, break, objective, minReliability and budget.</summary>
    public NextMission Limits { get; init; } = new();

    public static ReplanRequest Read(JsonInput input, Problem problem)
    {
        input.WithFields("limits", "pin", "note");
        var components = problem.Components.ToDictionary(component => component.Id);
        return new ReplanRequest(
            input.Optional("pin")?.Entries().ToDictionary(entry => entry.Id, entry => PinnedAction(entry.Id, entry.Value)),
            Decision.NoteIn(input))
        {
            Limits = input.Optional("limits") is { } limits ? NextMission.Read(limits) : new(),
        };

        string PinnedAction(string id, JsonInput pin)
        {
            var component = components.GetValueOrDefault(id) ?? throw pin.Error(Names.Unknown("component", id, components.Keys));
            var (action, known) = (pin.Id(), BreakProblem.ActionsFor(problem, component).ToList());
            return known.Contains(action) ? action
                : problem.Types[component.Type].Actions.Any(each => each.Id == action)
                    ? throw pin.Error($"{Names.Quote(action)} is not for a component that {(component.State.Working ? "works" : "has failed")}")
                    : throw pin.Error(Names.Unknown("action", action, known));
        }
    }

    public Replan MadeBy(string caller, DateTimeOffset now) => new(caller, now, Limits, Pin ?? new Dictionary<string, string>(), Note);
}
