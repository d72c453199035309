namespace SelMaint.Contracts.Problems;

public enum WorkMode
{
    /// <summary>Each person does one task at a time.</summary>
    Sequential,

    /// <summary>All tasks start together, whatever the crew.</summary>
    Simultaneous,
}

/// <summary>The time and the people that there are between two missions.</summary>
public sealed record MaintenanceBreak
{
    /// <summary>Null for no limit.</summary>
    public Duration? Duration { get; init; }

    public WorkMode Work { get; init; }

    public Crew Crew { get; init; } = new FixedCrew(1);

    public BreakExtension? Extension { get; init; }

    public GammaTaskTimes? TaskTimes { get; init; }

    /// <summary>The least probability of ending in time, where the break or the task times are random.</summary>
    public double? Confidence { get; init; }
}

public abstract record Crew
{
    private protected Crew() { }
}

/// <summary>People who are there anyway, and cost nothing.</summary>
public sealed record FixedCrew(int Size) : Crew;

/// <summary>People hired for the break; the planner chooses how many.</summary>
public sealed record HiredCrew(double CostPerPerson, int? Max = null) : Crew;

/// <summary>The break may overrun by up to <paramref name="Max"/>, at a price.</summary>
public sealed record BreakExtension(double Max, double CostPerTime);

/// <summary>A task of duration d takes a random time, Gamma(d / scale, scale), whose mean is d.</summary>
public sealed record GammaTaskTimes(double Scale);
