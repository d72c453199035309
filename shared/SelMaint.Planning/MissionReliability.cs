using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Checking;
using SelMaint.Planning.Model;

namespace SelMaint.Planning;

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
        try
        {
            var catalog = new ComponentCatalog(problem);
            return 0
                - new SystemReliability(
                    new SystemCheck(problem, catalog, new SolveEffort(default)),
                    catalog.AsTheyStand,
                    []
                ).Hazard;
        }
        catch (LimitReachedException limit)
        {
            throw new InputException("$.structure", limit.Message);
        }
    }
}
