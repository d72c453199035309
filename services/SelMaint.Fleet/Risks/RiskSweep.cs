using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts.Input;
using SelMaint.Domain.Assets;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Designs;
using SelMaint.Platform;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Risks;

/// <summary>
/// Assesses the assets that have changed since they were last assessed. A reader starts it, so a fleet that nobody
/// watches pays nothing, and it rests as long as it works, so that watching does not hold up the facts.
/// </summary>
internal sealed partial class RiskSweep(
    Store store,
    AssetDirectory assets,
    DesignCatalog designs,
    TimeProvider clock,
    IHostApplicationLifetime lifetime,
    ILogger<RiskSweep> log
)
{
    /// <summary>The assets in service beside their assessments.</summary>
    public const string Registered =
        "fleet_assets LEFT JOIN fleet_risks ON asset = id WHERE design IS NOT NULL AND retired_at IS NULL";

    private const int AssetsPerStep = 100;
    private const int AssetsAtOnce = 4;

    private static readonly TimeSpan ReadersPatience = TimeSpan.FromSeconds(2);

    private readonly Lock starting = new();
    private Task running = Task.CompletedTask;

    /// <summary>SQL for whether the asset has changed since it was assessed, by its facts or by the clock.</summary>
    public string IsOutdated => $"(COALESCE(asset_version, -1) < version OR valid_until < {Minute})";

    // Whole minutes, so that the database sees the same statement again.
    private long Minute => clock.GetUtcNow().UtcTicks / TimeSpan.TicksPerMinute * TimeSpan.TicksPerMinute;

    public async Task CatchUpAsync() =>
        await CatchUpAsync(
            await store.FirstOrDefaultAsync<long>($"SELECT COUNT(*) FROM {Registered} AND {IsOutdated}")
        );

    /// <summary>
    /// Waits for the assessments if only a few are outdated. Many are left to catch up in the background.
    /// </summary>
    /// <returns>Whether it waited.</returns>
    public async Task<bool> CatchUpAsync(long outdated)
    {
        if (outdated == 0)
        {
            return false;
        }

        Task sweep;
        lock (starting)
        {
            sweep = running = running.IsCompleted ? Task.Run(SweepAsync) : running;
        }

        if (outdated >= AssetsPerStep)
        {
            return false;
        }

        await sweep.WaitAsync(ReadersPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return true;
    }

    private async Task SweepAsync()
    {
        var began = clock.GetUtcNow().UtcTicks;
        try
        {
            for (
                var start = clock.GetTimestamp();
                await StepAsync(began) == AssetsPerStep;
                start = clock.GetTimestamp()
            )
            {
                await Task.Delay(clock.GetElapsedTime(start), lifetime.ApplicationStopping);
            }
        }
        catch (Exception error) when (error is not (UnavailableException or OperationCanceledException))
        {
            LogFailed(error);
        }
    }

    // The version is read before the state, so an assessment is never taken for newer than it is.
    private async Task<int> StepAsync(long sweepBegan)
    {
        var epoch = await designs.EpochAsync();
        var due = await store.QueryAsync<AssetRow>(
            $"""
            SELECT id, design, version FROM {Registered} AND {IsOutdated} AND COALESCE(assessed_at, 0) < @sweepBegan
            ORDER BY COALESCE(assessed_at, 0), id LIMIT {AssetsPerStep}
            """,
            new { sweepBegan }
        );
        var found = new RankedAssessment?[due.Count];
        await Parallel.ForAsync(
            0,
            due.Count,
            new ParallelOptions
            {
                MaxDegreeOfParallelism = AssetsAtOnce,
                CancellationToken = lifetime.ApplicationStopping,
            },
            async (index, _) => found[index] = await AssessAsync(due[index].Id, epoch)
        );

        // In order of id, so that two silos that sweep at once cannot deadlock.
        var now = clock.GetUtcNow();
        var assessed = due.Zip(found).OrderBy(each => each.First.Id, StringComparer.Ordinal);
        var rows =
            from each in assessed
            let asset = each.First
            let risk = each.Second
            select new
            {
                asset.Id,
                asset.Version,
                now,
                risk?.ValidUntil,
                place = risk?.Rank ?? long.MinValue,
                belowTarget = risk?.IsBelowTarget == true ? 1 : 0,
                notices = risk?.Assessment.Notices?.Values.Sum() ?? 0,
                searchText = $"{asset.Id}\n{asset.Design}".ToUpperInvariant(),
                assessment = Stored.Json(risk?.Assessment),
            };
        const string Save = """
            INSERT INTO fleet_risks
                (asset, asset_version, assessed_at, valid_until, place, below_target, notices, search_text, assessment)
            VALUES (@Id, @Version, @now, @ValidUntil, @place, @belowTarget, @notices, @searchText, @assessment)
            ON CONFLICT (asset) DO UPDATE
            SET asset_version = excluded.asset_version, assessed_at = excluded.assessed_at,
                valid_until = excluded.valid_until, place = excluded.place, below_target = excluded.below_target,
                notices = excluded.notices, search_text = excluded.search_text, assessment = excluded.assessment
            WHERE fleet_risks.asset_version <= excluded.asset_version
            """;
        await store.WriteAsync(transaction => transaction.ExecuteManyAsync(Save, rows));
        return due.Count;
    }

    // An asset that cannot be assessed goes to the top with no figures, and must not hold up the others.
    private async Task<RankedAssessment?> AssessAsync(string asset, long epoch)
    {
        try
        {
            return await assets.ViewAsync(asset, epoch) is { } view
                ? RankedAssessment.Of(view, clock.GetUtcNow())
                : null;
        }
        catch (Exception error) when (error is InputException or InvalidOperationException)
        {
            LogFailed(error);
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Assessing the fleet's risks failed")]
    private partial void LogFailed(Exception error);

    private sealed record AssetRow(string Id, string Design, long Version);
}
