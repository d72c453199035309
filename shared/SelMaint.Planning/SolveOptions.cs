namespace SelMaint.Planning;

public sealed record SolveOptions
{
    /// <summary>
    /// After this long the best plan so far is returned, with its gap. For a front it is the time for all points
    /// together.
    /// </summary>
    public TimeSpan TimeLimit
    {
        get;
        init =>
            field =
                value >= TimeSpan.Zero
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(value),
                        value,
                        "The time limit must not be negative."
                    );
    } = TimeSpan.FromSeconds(10);

    /// <summary>Ends the search for a plan by counted work, which a benchmark on a busy machine needs.</summary>
    internal long MostSteps { get; init; } = long.MaxValue;
}
