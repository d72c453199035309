using SelMaint.Contracts.Policies;

namespace SelMaint.Contracts.Api;

public sealed record SavedDesign(string Id, long Version);

public sealed record DesignVersion(
    string Id,
    long Version,
    DateTimeOffset CreatedAt,
    string CreatedBy,
    DateTimeOffset? ArchivedAt = null
);

/// <summary>A policy that was worked out for a component type, and what it is expected to achieve.</summary>
/// <param name="DesignVersion">The version that asked for it.</param>
public sealed record OptimisedPolicy(
    string Design,
    long DesignVersion,
    string Type,
    DateTimeOffset WorkedOutAt,
    PolicyResult Result
);
