using System.Diagnostics;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.History;
using SelMaint.Fleet.Silo;
using SelMaint.Platform;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Assets;

/// <summary>
/// The one writer of an asset's history. Every call is safe to repeat, and returns once what it changed is committed.
/// </summary>
internal interface IAssetGrain : IGrainWithStringKey
{
    /// <returns>How many of the facts were new.</returns>
    Task<int> AddAsync(AssetFacts facts, long designEpoch);

    Task<RegistrationOutcome> RegisterAsync(Registered registered, long designEpoch);

    /// <returns>Null if the asset is not registered.</returns>
    Task<AssetView?> ViewAsync(long designEpoch);

    /// <returns>The version of its design that it now follows.</returns>
    Task<long?> RefreshAsync(long designEpoch);

    /// <returns>The time before which its sensor samples are no longer needed.</returns>
    Task<DateTimeOffset?> SealAsync(DateTimeOffset notAfter, long designEpoch);
}

[GenerateSerializer, Immutable]
internal sealed record AssetFacts(List<FactsReceived> Parts, string? TraceParent);

internal enum RegistrationOutcome
{
    Created,
    Saved,

    /// <summary>The samples that recomputing from another start would need have been dropped.</summary>
    StartIsSealed,
}

[HomePlacement, CollectionAgeLimit(Hours = 1)]
internal sealed partial class AssetGrain(
    AssetTables tables,
    AssetCommitter committer,
    DesignCatalog designs,
    HomeDirector homes,
    FleetMetrics metrics,
    ILogger<AssetGrain> log
) : Grain, IAssetGrain
{
    private AssetLedger? loaded;

    public Task<int> AddAsync(AssetFacts facts, long designEpoch) =>
        RunAsync(designEpoch, ledger =>
            ledger.AddAsync(
                [.. facts.Parts.SelectMany(part => part.Facts, (part, fact) => new RecordedFact(fact, part.SentBy))],
                facts.TraceParent
            )
        );

    public Task<RegistrationOutcome> RegisterAsync(Registered registered, long designEpoch) =>
        RunAsync(designEpoch, async ledger =>
        {
            var before = ledger.Record.Registered?.Registration;
            var wanted = registered.Registration;
            if (Stored.Json(before) == Stored.Json(wanted))
            {
                return RegistrationOutcome.Saved;
            }

            if (ledger.Record.SealedAt is not null && Stored.Json(StartOf(before!)) != Stored.Json(StartOf(wanted)))
            {
                return RegistrationOutcome.StartIsSealed;
            }

            await ledger.RegisterAsync(
                registered,
                await designs.LatestAsync(wanted.Design, designEpoch) ?? throw new UnreachableException()
            );
            return before is null ? RegistrationOutcome.Created : RegistrationOutcome.Saved;

            static object StartOf(Registration registration) =>
                new
                {
                    registration.Meter,
                    States = registration
                        .Components?.Select(state => state with { Allow = null })
                        .Where(state => state != new StartingState(state.Id)),
                };
        });

    public Task<AssetView?> ViewAsync(long designEpoch) => RunAsync(designEpoch, ledger => ledger.ViewAsync());

    public Task<long?> RefreshAsync(long designEpoch) =>
        RunAsync(designEpoch, ledger => Task.FromResult(ledger.Record.DesignVersion));

    public Task<DateTimeOffset?> SealAsync(DateTimeOffset notAfter, long designEpoch) =>
        RunAsync(designEpoch, async ledger =>
        {
            await ledger.SealAsync(notAfter);
            return ledger.Record.SealedAt;
        });

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        metrics.ActiveAssets.Add(1);
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        metrics.ActiveAssets.Add(-1);
        return reason.ReasonCode == DeactivationReasonCode.ShuttingDown || loaded is null
            ? Task.CompletedTask
            : loaded.ReleaseAsync();
    }

    private async Task<T> RunAsync<T>(long designEpoch, Func<AssetLedger, Task<T>> work)
    {
        var asset = this.GetPrimaryKeyString();
        try
        {
            var ledger = loaded ??= new AssetLedger(
                await tables.RecordAsync(asset),
                tables,
                committer,
                designs,
                GrainFactory
            );
            await ledger.FollowDesignAsync(designEpoch);
            var result = await work(ledger);
            if (ledger.Record.Version == 0 || homes.ShouldMove(asset))
            {
                DeactivateOnIdle();
            }

            return result;
        }
        catch (Exception error)
        {
            // Whether the commit happened is not known, so the next call reads the store again.
            loaded = null;

            // The original may be of a type that cannot cross to another silo.
            if (AssetDirectory.IsPassing(error))
            {
                throw new UnavailableException(error.Message);
            }

            LogFailed(error, asset);
            throw new InvalidOperationException($"Asset {asset}: {error.Message}");
        }
    }

    [LoggerMessage(LogLevel.Error, "Asset {Asset} failed, and will be read again from the store")]
    private partial void LogFailed(Exception error, string asset);
}
