using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Http;

namespace SelMaint.Platform.Access;

/// <summary>
/// Limits requests by caller, and wrong keys by address. The two never meet, so whoever shares an address with somebody
/// who sends wrong keys is not locked out.
/// </summary>
internal sealed partial class Throttle(ServerSettings settings, ILogger<Throttle> log) : IMiddleware, IDisposable
{
    public const int FailuresAtOnce = 60;

    private const int FailuresPerSecond = 1;
    private const int IPv6NetworkBits = 64;

    private readonly PartitionedRateLimiter<string> requests = Buckets(
        settings.Access.RateLimit,
        settings.Access.RateLimit
    );
    private readonly PartitionedRateLimiter<string> failures = Buckets(FailuresAtOnce, FailuresPerSecond);

    public Task InvokeAsync(HttpContext context, RequestDelegate next) =>
        context.User.Identity?.Name is not { } caller || TryTake(requests, caller)
            ? next(context)
            : throw RefusedException.Busy(
                $"One caller may make {settings.Access.RateLimit:N0} requests a second. "
                    + "Send more facts in each request, or raise --rate-limit."
            );

    /// <exception cref="RefusedException">The address has failed too often.</exception>
    public void CountFailure(IPAddress? peer)
    {
        var source = SourceOf(peer);
        if (!TryTake(failures, source))
        {
            throw RefusedException.Busy(
                "Too many wrong keys or tokens have come from this address. A valid one is still accepted."
            );
        }

        LogFailure(source);
    }

    public void Dispose()
    {
        requests.Dispose();
        failures.Dispose();
    }

    private static PartitionedRateLimiter<string> Buckets(int size, int perSecond) =>
        PartitionedRateLimiter.Create<string, string>(owner =>
            RateLimitPartition.GetTokenBucketLimiter(owner, _ => new TokenBucketRateLimiterOptions
            {
                TokenLimit = size,
                TokensPerPeriod = perSecond,
                ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            })
        );

    private static bool TryTake(PartitionedRateLimiter<string> buckets, string owner)
    {
        using var lease = buckets.AttemptAcquire(owner);
        return lease.IsAcquired;
    }

    // One machine commonly has a whole IPv6 network to itself.
    private static string SourceOf(IPAddress? peer) =>
        peer switch
        {
            { IsIPv4MappedToIPv6: true } => peer.MapToIPv4().ToString(),
            { AddressFamily: AddressFamily.InterNetworkV6 } => NetworkOf(peer),
            _ => $"{peer}",
        };

    private static string NetworkOf(IPAddress peer)
    {
        var bytes = peer.GetAddressBytes();
        bytes.AsSpan(IPv6NetworkBits / 8).Clear();
        return $"{new IPAddress(bytes)}/{IPv6NetworkBits}";
    }

    [LoggerMessage(LogLevel.Information, "Refused a wrong key or token from {Address}")]
    private partial void LogFailure(string address);
}
