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

/// <summary>The policies that were worked out for one version of a design, each beside the best one.</summary>
public sealed record PolicyReview(string Design, long Version, IReadOnlyList<ReviewedPolicy> Policies);

/// <param name="Stored">The design's policy, and what it really achieves.</param>
/// <param name="Saving">The share of the cost, or else of the downtime, that the best one saves.</param>
public sealed record ReviewedPolicy(string Type, PolicyResult Stored, PolicyResult Best, double Saving);
