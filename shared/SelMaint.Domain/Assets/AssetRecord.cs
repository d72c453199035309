using SelMaint.Contracts.Api;

namespace SelMaint.Domain.Assets;

/// <summary>What is stored of an asset beside its facts. Version 0 is an asset of which nothing is stored.</summary>
/// <param name="DesignVersion">The version that everything derived from its facts was computed under.</param>
/// <param name="SealedAt">
/// Sensor samples before this time have been dropped, so history can be replayed only from there.
/// </param>
/// <param name="RulesVersion">That of the release which last computed it from the start.</param>
public sealed record AssetRecord(
    string Id,
    long Version,
    long FactCount,
    Registered? Registered,
    long? DesignVersion,
    DateTimeOffset? SealedAt,
    long RulesVersion
)
{
    /// <summary>Raised by a release that derives more, or something else, from the same facts.</summary>
    public const long CurrentRules = 2;

    public DateTimeOffset? RetiredAt { get; init; }

    /// <summary>Null unless the asset follows the clock or has hard limits.</summary>
    public Schedule? Schedule { get; init; }

    /// <summary>
    /// Whether its cycles and missions since the latest checkpoint lack some facts. The checkpoints always hold.
    /// </summary>
    public bool IsBehind { get; init; }

    public static AssetRecord Unknown(string id) => new(id, 0, 0, null, null, null, CurrentRules);
}

public sealed record Registered(Registration Registration, string By, DateTimeOffset At);

/// <summary>What the passing of time has done to an asset, and when it will next do something.</summary>
/// <param name="ClockAt">
/// The latest time that it has been computed for. A process whose clock is behind must not undo that.
/// </param>
/// <param name="WakeAt">When an alert, a break or a limit's warning is next due.</param>
/// <param name="DueLimits">The limits that notice has been given of: a component and a limit on each line.</param>
public sealed record Schedule(
    DateTimeOffset ClockAt,
    DateTimeOffset? WakeAt,
    DateTimeOffset? NextBreakAt,
    string DueLimits
);
