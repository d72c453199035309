using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Curves;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Domain.Forecasts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>An asset at a past or a coming time, replayed from its store. Nothing is changed.</summary>
/// <param name="present">The asset as it is now.</param>
public sealed class OtherTimes(
    IAssetStore store,
    AssetRecord record,
    Design design,
    AssetView present,
    DateTimeOffset now
)
{
    // A caller's clock may be this far ahead and still mean now.
    private static readonly TimeSpan ClockTolerance = TimeSpan.FromMinutes(5);

    public DateTimeOffset Now => now;

    /// <summary>With every fact up to this time applied, that time's own included.</summary>
    /// <exception cref="InputException">The state at that time cannot be known.</exception>
    public Task<AssetView> ViewAtAsync(DateTimeOffset time)
    {
        if (!design.CountsCalendar && time > Times.Later(now + ClockTolerance, present.LastFactAt))
        {
            throw new InputException(
                "at",
                "is in the future, where a meter's reading is not known. "
                    + "Ask for a plan at that time to have it projected"
            );
        }

        return ReplayAsync(time, [], null);
    }

    /// <summary>The asset at a break now, or at a coming time if it goes on as it has and nothing fails.</summary>
    /// <returns>With the rate of use that was assumed, if one was needed.</returns>
    /// <exception cref="InputException">The time is past, or no rate of use is known.</exception>
    /// <exception cref="ConflictException">The asset is retired.</exception>
    public async Task<(AssetView View, double? UsagePerDay)> ProjectAsync(PlanRequest request)
    {
        if (present.RetiredAt is not null)
        {
            throw new ConflictException("The asset is retired, and gets no more plans.");
        }

        if (request.At is not { } time)
        {
            return (await ReplayAsync(now, [], request.Next), null);
        }

        if (time < now - ClockTolerance)
        {
            throw new InputException("$.at", "is in the past; leave it out for a break now");
        }

        if (design.CountsCalendar)
        {
            return (await ReplayAsync(time, [], request.Next), null);
        }

        var rate = request.UsagePerDay
            ?? (await RecentUseAsync()).PerDay
            ?? throw new InputException(
                "$.usagePerDay",
                "is needed, as the asset has too few readings to show its rate of use"
            );
        var days = Math.Max(0, (time - (present.LastReadingAt ?? now)).TotalDays);
        var expected = new MeterReading(time, Math.Min(present.Meter + (rate * days), MeterReadings.Largest));
        List<RecordedFact> facts = [new(expected, ""), new(expected, "") { Role = FactRole.Confirmation }];
        return (await ReplayAsync(time, facts, request.Next), rate);
    }

    /// <summary>The asset as a forecast begins with it.</summary>
    /// <param name="lastBreak">When its latest mission ended, if any has.</param>
    /// <returns>Null if it is retired.</returns>
    public async Task<AssetInUse?> InUseAsync(DateTimeOffset? lastBreak)
    {
        if (present.RetiredAt is not null)
        {
            return null;
        }

        var rate =
            !design.CountsCalendar && present.LastReadingAt is { } read
                ? (await RecentUseAsync()).PerDayUntil(read)
                : null;
        var asset = new AssetInUse(record.Id, design, present, rate, UsageSinceBreak: null);
        return PeriodicBreaks.Of(design, record) is { } breaks
                ? asset with
                {
                    DaysSinceBreak = DaysSince(breaks.LatestAt(now)),
                }
            : lastBreak is not { } ended || ended < record.SealedAt ? asset
            : design.CountsCalendar ? asset with { DaysSinceBreak = DaysSince(ended) }
            : asset with { UsageSinceBreak = present.Usage - await UsageAtAsync(ended) };

        double DaysSince(DateTimeOffset time) => Math.Max(0, (now - time).TotalDays);
    }

    private async Task<double> UsageAtAsync(DateTimeOffset time) =>
        time >= present.LastReadingAt
            ? present.Usage
            : (await WalkReadingsAsync(time, time)).Timeline.MeterAt(time).Usage;

    private async Task<AssetView> ReplayAsync(DateTimeOffset time, List<RecordedFact> assumed, NextMission? next)
    {
        var earliest = new[] { record.SealedAt, present.Registered.Registration.Since }.Max();
        if (time < earliest)
        {
            throw new InputException(
                "at",
                $"is before {earliest.Value.UtcDateTime:d MMM yyyy HH:mm:ss} UTC, "
                    + "where the asset's known history begins"
            );
        }

        var start = await store.CheckpointAsync(record.Id, time);
        if (start?.Readings is { } readings && readings.MayBeOverturnedBy(assumed))
        {
            start = await CheckpointAsync(readings.SettledUntil);
        }

        var origin = new AssetOrigin(design, record.Id, present.Registered, start);
        var projection = new AssetProjection(origin, new LocalComponents());
        await foreach (var page in new FactPages(store, origin, assumed).ReadAsync(time))
        {
            await projection.AdvanceAsync(page, new ReplayResults());
        }

        await projection.StopAtAsync(time);
        return (await AssetView.ReadAsync(record, projection, time, next))!;
    }

    private async Task<RecentUse> RecentUseAsync()
    {
        var from = present.LastReadingAt?.AfterDays(-RecentUse.Period.TotalDays);
        return (await WalkReadingsAsync(from, DateTimeOffset.MaxValue)).Use;
    }

    private async Task<(Timeline Timeline, RecentUse Use)> WalkReadingsAsync(DateTimeOffset? from, DateTimeOffset until)
    {
        var origin = new AssetOrigin(design, record.Id, present.Registered, await CheckpointAsync(from));
        var timeline = new Timeline(origin);
        var use = new RecentUse(origin);
        await foreach (var page in new FactPages(store, origin, []).ReadAsync(until, new(OnlyReadings: true)))
        {
            timeline.Walk(page).Rises.ForEach(use.Add);
        }

        return (timeline, use);
    }

    /// <summary>The latest up to this time, but none before the seal.</summary>
    private async Task<Checkpoint?> CheckpointAsync(DateTimeOffset? notAfter) =>
        new[] { notAfter, record.SealedAt }.Max() is { } time ? await store.CheckpointAsync(record.Id, time) : null;
}
