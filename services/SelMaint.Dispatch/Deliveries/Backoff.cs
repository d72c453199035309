using SelMaint.Contracts.Messages;

namespace SelMaint.Dispatch.Deliveries;

internal static class Backoff
{
    /// <summary>How long after it was queued a delivery is given up on.</summary>
    public static readonly TimeSpan GiveUpAfter = TimeSpan.FromDays(5);

    private const double Jitter = 0.2;

    // Quick at first, for a receiver that is restarting; then rare, for one that is down for days.
    private static readonly int[] Seconds = [1, 2, 4, 8, 15, 30, 60, 120, 300, 900, 1_800, 3_600, 7_200, 14_400];

    /// <summary>
    /// The pause after this many failures in a row. It is shortened by a share that differs between deliveries, so that
    /// retries do not come in waves, and that follows from the id, so that a run can be repeated.
    /// </summary>
    public static TimeSpan After(long failures, string delivery)
    {
        var share = StableId.Number($"{delivery}\n{failures}", below: 1_000) / 1_000.0;
        return TimeSpan.FromSeconds(Seconds[Math.Clamp(failures, 1, Seconds.Length) - 1] * (1 - (Jitter * share)));
    }
}
