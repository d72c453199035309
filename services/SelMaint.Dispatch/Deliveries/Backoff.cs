namespace SelMaint.Dispatch.Deliveries;

internal static class Backoff
{
    /// <summary>How long after it was queued a delivery is given up on.</summary>
    public static readonly TimeSpan GiveUpAfter = TimeSpan.FromDays(5);

    private const double Jitter = 0.2;

    // Quick at first, for a receiver that is restarting; then rare, for one that is down for days.
    private static readonly int[] Seconds = [1, 2, 4, 8, 15, 30, 60, 120, 300, 900, 1_800, 3_600, 7_200, 14_400];

    /// <summary>
    /// The pause after this many failures in a row, shortened at random so that retries do not come in waves.
    /// </summary>
    public static TimeSpan After(long failures) =>
        TimeSpan.FromSeconds(
            Seconds[Math.Clamp(failures, 1, Seconds.Length) - 1] * (1 - (Jitter * Random.Shared.NextDouble()))
        );
}
