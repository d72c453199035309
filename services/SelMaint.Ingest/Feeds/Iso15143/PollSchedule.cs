using SelMaint.Contracts.Api;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>
/// When and where a poll goes on after a page has failed. Vendors count requests for each address, so the pages that
/// were read are not asked for again, and the one that failed only a few times.
/// </summary>
internal static class PollSchedule
{
    // Soon for a passing fault, and together well within the usual quarter of an hour.
    private static readonly int[] SecondsBeforeRetries = [2, 15, 120];

    /// <param name="asked">How long the service asked to be left alone, which is no failure of the page.</param>
    /// <returns>No page once the poll is given up, so that a broken page does not starve those before it.</returns>
    public static (TimeSpan Wait, PollPosition? Page) After(
        PollPosition failed,
        TimeSpan? asked,
        Iso15143Settings settings
    )
    {
        if (asked is { } wait)
        {
            return (wait, failed);
        }

        if (failed.Failures >= SecondsBeforeRetries.Length)
        {
            return (TimeSpan.FromSeconds(Math.Max(settings.PollSeconds, settings.RetrySeconds ?? 0)), null);
        }

        var seconds = settings.RetrySeconds ?? Math.Min(SecondsBeforeRetries[failed.Failures], settings.PollSeconds);
        return (TimeSpan.FromSeconds(seconds), failed with { Failures = failed.Failures + 1 });
    }
}
