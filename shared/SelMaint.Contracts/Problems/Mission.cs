namespace SelMaint.Contracts.Problems;

/// <summary>How reliability is averaged over a mission of random length.</summary>
public enum Averaging
{
    /// <summary>The true figure: all components share one mission.</summary>
    System,

    /// <summary>Each component is averaged first, as if it had a mission of its own.</summary>
    Component,
}

/// <param name="Duration">In units of usage, like the lifetimes.</param>
public sealed record Mission(Duration Duration, Averaging Averaging = Averaging.System)
{
    /// <summary>The calendar time from this break to the next, for limits in days.</summary>
    public double Days { get; init; }
}
