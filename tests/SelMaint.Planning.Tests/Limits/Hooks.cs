using SelMaint.Contracts.Problems;

namespace SelMaint.Planning.Tests.Limits;

/// <summary>
/// A hook that must be off by 1,000 h and be checked every 365 days, and that hardly ever fails. A mission takes 240 h
/// and 30 days.
/// </summary>
internal static class Hooks
{
    public static Problem Design { get; } = Cases.Load("hook.json");

    public static Component Hook(double life, double check = 0, bool working = true) =>
        new("hook", "hook")
        {
            State = new() { Age = 100, Working = working },
            Used = new Dictionary<string, double> { ["life"] = life, ["check"] = check },
        };

    public static Problem Of(Component hook) => Design with { Components = [hook] };

    public static Problem WithSpare(Component spare) =>
        Design with
        {
            Components = [Hook(life: 0), spare with { Id = "spare" }],
            Structure = new ParallelBlock([new ComponentBlock("hook"), new ComponentBlock("spare")]),
        };

    public static Problem WithLimits(this Problem problem, params HardLimit[] limits) =>
        problem with
        {
            Types = new Dictionary<string, ComponentType> { ["hook"] = problem.Types["hook"] with { Limits = limits } },
        };

    public static Problem WithBreak(this Problem problem, double duration) =>
        problem with
        {
            Break = new() { Duration = new FixedDuration(duration) },
        };
}
