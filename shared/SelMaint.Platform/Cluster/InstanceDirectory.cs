using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Cluster;

/// <summary>Announces this process in the database, and knows which others are alive and what they serve.</summary>
internal sealed class InstanceDirectory(
    Store store,
    ServiceCatalog services,
    ServerSettings settings,
    IServer server,
    IHostApplicationLifetime lifetime,
    TimeProvider clock,
    ILogger<InstanceDirectory> log
) : BackgroundService
{
    private static readonly TimeSpan AnnouncePeriod = TimeSpan.FromSeconds(2);

    // Four announcements, so that one that comes late does not take a process out of service.
    private static readonly TimeSpan PresumedGoneAfter = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan GonePoll = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ForgottenAfter = TimeSpan.FromHours(1);

    private volatile ILookup<string, string> urlsByRole = Array.Empty<string>().ToLookup(url => url);
    private string? ownUrl;

    public bool IsAnnounced { get; private set; }

    public string[] UrlsOf(string role) => [.. urlsByRole[role]];

    /// <summary>
    /// Completes when the process at this address has fallen silent, as a frozen one does while its connections stay
    /// open.
    /// </summary>
    public async Task WhenGoneAsync(string role, string url, CancellationToken cancellation)
    {
        while (urlsByRole[role].Contains(url))
        {
            await Task.Delay(GonePoll, cancellation);
        }
    }

    public async Task RefreshAsync()
    {
        var alive = await store.QueryAsync<InstanceRow>(
            "SELECT url, roles FROM platform_instances WHERE seen_at > @since",
            new { since = (clock.GetUtcNow() - PresumedGoneAfter).UtcTicks }
        );
        urlsByRole = alive
            .SelectMany(instance => instance.Roles.Split(','), (instance, role) => (instance.Url, role))
            .ToLookup(pair => pair.role, pair => pair.Url);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await ((Task)store.ExecuteAsync("DELETE FROM platform_instances WHERE url = @ownUrl", new { ownUrl }))
            .WaitAsync(AnnouncePeriod, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Task.Delay(Timeout.Infinite, lifetime.ApplicationStarted)
            .WaitAsync(stoppingToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await store.Ready.WaitAsync(stoppingToken);
        stoppingToken.ThrowIfCancellationRequested();
        ownUrl = OwnUrl();
        await Repeat.EveryAsync(AnnouncePeriod, _ => AnnounceAsync(), log, stoppingToken);
    }

    private async Task AnnounceAsync()
    {
        var now = clock.GetUtcNow();
        var roles = string.Join(',', services.Local.Select(service => service.Role));
        await store.ExecuteAsync(
            """
            INSERT INTO platform_instances (url, roles, seen_at) VALUES (@ownUrl, @roles, @now)
            ON CONFLICT (url) DO UPDATE SET roles = excluded.roles, seen_at = excluded.seen_at;
            DELETE FROM platform_instances WHERE seen_at < @longAgo
            """,
            new
            {
                ownUrl,
                roles,
                now = now.UtcTicks,
                longAgo = (now - ForgottenAfter).UtcTicks,
            }
        );
        await RefreshAsync();
        IsAnnounced = true;
    }

    private string OwnUrl()
    {
        var listening = Addresses
            .ListenedOnBy(server)
            .MinBy(address => (Addresses.IsLoopback(address.Host), address.Scheme))!;
        var isWildcard = !Addresses.IsLoopback(listening.Host) && Addresses.OneBoundBy(listening.Host) is null;
        return new UriBuilder(
            listening.Scheme,
            isWildcard ? settings.Cluster!.Address.ToString() : listening.Host,
            listening.Port
        ).Uri.GetLeftPart(UriPartial.Authority);
    }

    private sealed record InstanceRow(string Url, string Roles);
}
