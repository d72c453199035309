namespace SelMaint.Planning.Simulation;

/// <summary>
/// What to simulate. The same problem and options give the same result, unless a plan runs into its time limit.
/// </summary>
public sealed record SimulationOptions
{
    public const int MaxMissions = 10_000;
    public const int MaxRuns = 100_000;

    /// <summary>
    /// How many missions follow each other in one run, each after a break. From 1 to <see cref="MaxMissions"/>.
    /// </summary>
    public int Missions { get; init; } = 50;

    /// <summary>
    /// How many independent runs there are, each from the problem's own state. From 2 to <see cref="MaxRuns"/>.
    /// </summary>
    public int Runs { get; init; } = 200;

    public int Seed { get; init; } = 1;

    /// <summary>
    /// Added to the cost for each mission that is not completed. At 0 the problem's own cost of failure is. Plans weigh
    /// only the problem's.
    /// </summary>
    public double FailureCost { get; init; }

    /// <summary>For each optimal plan.</summary>
    public SolveOptions Solve { get; init; } = new();

    /// <summary>How many runs may go on at once. It changes the speed only.</summary>
    public int Threads { get; init; } = 1;
}
