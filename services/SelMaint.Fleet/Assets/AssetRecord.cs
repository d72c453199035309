using SelMaint.Contracts.Api;

namespace SelMaint.Fleet.Assets;

/// <summary>An asset's row. Version 0 is an asset of which nothing is stored.</summary>
/// <param name="DesignVersion">The version that everything derived from its facts was computed under.</param>
/// <param name="SealedAt">
/// Sensor samples before this time have been dropped, so history can be replayed only from there.
/// </param>
internal sealed record AssetRecord(
    string Id,
    long Version,
    long FactCount,
    Registered? Registered,
    long? DesignVersion,
    DateTimeOffset? SealedAt
);

[GenerateSerializer, Immutable]
internal sealed record Registered(Registration Registration, string By, DateTimeOffset At);
