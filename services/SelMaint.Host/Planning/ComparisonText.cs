using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Host.CommandLine;

namespace SelMaint.Host.Planning;

/// <summary>A plan under other versions of its problem, for a person to read.</summary>
internal static class ComparisonText
{
    public static void Write(Terminal terminal, Problem problem, PlanResult plan, IReadOnlyList<VersionResult> versions)
    {
        string[] headings = ["If this is true", "This plan gives>", "Limits", "Best for the money>", "Work differs on"];
        var hasOwn = problem.Objective != Objective.MaxReliability;
        var own =
            problem.Objective == Objective.MinTime ? "Its own plan takes>" : $"{problem.CostColumn("Its own plan")}>";
        terminal.Results.Write(
            Format.Table(
                hasOwn ? [.. headings, own] : headings,
                versions.Select(version =>
                    new[]
                    {
                        version.Name!,
                        Format.Chance(version.LogReliability),
                        version.MeetsLimits switch
                        {
                            true => "met",
                            false => "missed",
                            null => "not known",
                        },
                        Figure(version.Best, best => Format.Chance(Highest(best, version))),
                        Differences(plan, version.Best),
                        Figure(version.Own, its =>
                            Format.Amount(problem.Objective == Objective.MinTime ? its.Time : its.Cost)
                        ),
                    }[..(headings.Length + (hasOwn ? 1 : 0))]
                )
            )
        );
    }

    // A search that was cut short may not have found as much as the plan itself gives.
    private static double? Highest(PlanResult best, VersionResult version) =>
        version.MeetsLimits == true && best.Status != PlanStatus.Optimal && version.LogReliability > best.LogReliability
            ? version.LogReliability
            : best.LogReliability;

    private static string Figure(PlanResult? result, Func<PlanResult, string> figure) =>
        result?.Status switch
        {
            PlanStatus.Optimal => figure(result),
            PlanStatus.Feasible => $"{figure(result)}, not proved",
            PlanStatus.Infeasible => "no plan",
            _ => "not known",
        };

    private static string Differences(PlanResult plan, PlanResult best)
    {
        var work = plan.Actions.Select(action => (action.Component, action.Action)).ToHashSet();
        work.SymmetricExceptWith(best.Actions.Select(action => (action.Component, action.Action)));
        var components = work.Select(each => each.Component).Distinct().Order(StringComparer.Ordinal).ToList();
        return best.Cost is null ? ""
            : components.Count == 0 ? "nothing"
            : PlanText.Listed(components, components.Count);
    }
}
