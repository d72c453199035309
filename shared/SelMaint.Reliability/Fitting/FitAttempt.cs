namespace SelMaint.Reliability.Fitting;

/// <summary>What came of trying one model: its fit, or why it has none.</summary>
internal sealed record FitAttempt(LifetimeFamily Family, FittedModel? Fit, string? Reason)
{
    public const string NoFailures = "nothing failed, so the data set no limit to the life";
    public const string NoFiniteLikelihood = "no parameters were found that give these data a finite likelihood";

    public static FitAttempt Fitted(FittedModel fit) => new(fit.Family, fit, null);

    public static FitAttempt Failed(LifetimeFamily family, string reason) => new(family, null, reason);

    /// <summary>
    /// Tries each model, several at once if allowed. The last are the slowest as a rule, so they start first.
    /// </summary>
    public static FitAttempt[] OfEach<T>(
        IReadOnlyList<T> models,
        Func<T, FitAttempt> attempt,
        int threads,
        CancellationToken cancellation
    )
    {
        var attempts = new FitAttempt[models.Count];
        var next = models.Count;
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        Parallel.For(0, Math.Min(threads, models.Count), options, _ =>
        {
            var index = Interlocked.Decrement(ref next);
            while (index >= 0)
            {
                attempts[index] = attempt(models[index]);
                index = Interlocked.Decrement(ref next);
            }
        });
        return attempts;
    }
}
