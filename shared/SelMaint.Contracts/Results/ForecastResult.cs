namespace SelMaint.Contracts.Results;

/// <summary>What a fleet will need in the coming months, by simulation. Every figure is an estimate.</summary>
/// <param name="Runs">How often each asset's future was simulated.</param>
/// <param name="Months">The rest of the present month, and then whole calendar months, in UTC.</param>
/// <param name="Total">All the months together. Its ranges are narrower than the sums of theirs.</param>
public sealed record ForecastResult(int Assets, int Runs, IReadOnlyList<ForecastPeriod> Months, ForecastPeriod Total)
{
    public string? Currency { get; init; }

    /// <summary>
    /// The share of the breaks at which no plan met the design's limits, so that the most reliable one was taken.
    /// </summary>
    public double BreaksWithoutPlan { get; init; }
}

/// <param name="Until">The first instant after it.</param>
/// <param name="Cost">What the breaks cost in full. The price of failed missions is not in it.</param>
/// <param name="LabourHours">The sum of the actions' durations.</param>
/// <param name="Failures">Of components.</param>
/// <param name="FailedMissions">Those cut short by a failure, or for which the asset could not set out.</param>
/// <param name="Types">The same types and actions in every period, in one order.</param>
public sealed record ForecastPeriod(
    DateTimeOffset From,
    DateTimeOffset Until,
    ForecastRange Cost,
    ForecastRange LabourHours,
    ForecastRange Failures,
    ForecastRange FailedMissions,
    IReadOnlyList<TypeForecast> Types
);

/// <summary>The components of one type in all assets of one design.</summary>
/// <param name="Actions">Those that any simulated plan took.</param>
public sealed record TypeForecast(
    string Design,
    string Type,
    ForecastRange Failures,
    IReadOnlyList<ActionForecast> Actions
);

public sealed record ActionForecast(string Action, ForecastRange Count);

/// <summary>A mean with its 80 % range: one future in ten falls below it, and one in ten above.</summary>
public sealed record ForecastRange(double Expected, double Low, double High);
