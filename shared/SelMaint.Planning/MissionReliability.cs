using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Checking;
using SelMaint.Planning.Model;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning;

/// <summary>The log reliability of a system whose components are in these states.</summary>
internal delegate double Evaluation(IEnumerable<ComponentState> states);

public static class MissionReliability
{
    /// <summary>
    /// The natural logarithm of the chance that the system, as it stands, gets through the mission; minus infinity if
    /// it cannot.
    /// </summary>
    /// <exception cref="InputException">The structure is too entangled for its reliability to be computed.</exception>
    public static double LogOf(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return For(problem)(problem.Components.Select(component => component.State));
    }

    /// <summary>
    /// The same for the components in any states, with the structure worked out once. For one thread.
    /// </summary>
    internal static Evaluation For(Problem problem)
    {
        try
        {
            var catalog = new ComponentCatalog(problem);
            var system = new SystemCheck(problem, catalog, new SolveEffort(default));
            return states => 0 - new SystemReliability(system, [.. catalog.Types.Zip(states, WearState.Of)], []).Hazard;
        }
        catch (LimitReachedException limit)
        {
            throw new InputException("$.structure", limit.Message);
        }
    }
}
