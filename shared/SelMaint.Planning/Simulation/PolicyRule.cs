using SelMaint.Planning.Horizons;

namespace SelMaint.Planning.Simulation;

/// <summary>
/// Decides as a plan that looks ahead does, without its schedule and its reasons. Where the policy finds no plan, the
/// planner of one break has the last word, as it has in a real plan.
/// </summary>
/// <param name="policy">Null where looking ahead gains nothing.</param>
internal sealed class PolicyRule(SimulatedSystem system, DesignModel design, IPolicy? policy, OptimalRule oneBreak)
    : IBreakRule
{
    public static PolicyRule LookingAhead(SimulatedSystem system, LearnedDesign learned, OptimalRule oneBreak) =>
        new(system, learned.Design, learned.Policy == learned.Baseline ? null : learned.Policy, oneBreak);

    public BreakWork Decide(SimulatedComponent[] components) => Decide(components, Layers.Endless);

    // The long run does not know that the simulation will end.
    public BreakWork Decide(SimulatedComponent[] components, int later)
    {
        var following = design.Later == Layers.Endless ? design.Later : Math.Min(later, design.Later);
        var problem = system.ProblemOf(components);
        var sinceService = Array.ConvertAll(components, part => part.SinceService);
        var work = design.WithChoice(choice =>
            policy is not null && RealBreak.TryDecide(policy, choice, problem, following, sinceService)
                ? RealBreak.WorkOf(choice)
                : null
        );
        return work ?? oneBreak.Decide(components);
    }
}
