using SelMaint.Contracts.Api;

namespace SelMaint.Console.Operations;

internal static class FeedAttention
{
    public static bool NeedsAttention(this FeedHealth feed) =>
        feed.Silent || feed.Gaps is [_, ..] || feed.Status is FeedStatus.Failing or FeedStatus.Paused;
}
