namespace SelMaint.Contracts.Problems;

/// <summary>How many missions a plan is made for. The default is the next one alone.</summary>
public readonly record struct Horizon
{
    public const int MaxMissions = 1_000_000;

    /// <summary>The most that a problem may have if it looks ahead.</summary>
    public const int MaxComponents = 5_000;

    // Negative for the long run.
    private readonly int laterMissions;

    private Horizon(int laterMissions) => this.laterMissions = laterMissions;

    /// <summary>The least cost per mission for ever.</summary>
    public static Horizon LongRun { get; } = new(-1);

    /// <summary>Null for the long run.</summary>
    public int? Missions => laterMissions < 0 ? null : laterMissions + 1;

    public bool LooksAhead => laterMissions != 0;

    /// <summary>So many missions, after which nothing is worth anything.</summary>
    /// <param name="missions">From 1 to <see cref="MaxMissions"/>.</param>
    public static Horizon Of(int missions)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(missions, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(missions, MaxMissions);
        return new(missions - 1);
    }
}
