using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SelMaint.Contracts.Api;

public enum SubscriptionKind
{
    Webhook,
    Maximo,
    Odoo,
}

/// <summary>Where events go, and which. It never holds the secret.</summary>
public record SubscriptionSettings
{
    public required SubscriptionKind Kind { get; init; }

    public required Uri Url { get; init; }

    /// <summary>
    /// Event types, or patterns such as <c>selmaint.plan.*</c>. Default: all for a webhook, plans for a work-order
    /// system.
    /// </summary>
    public IReadOnlyList<string>? Events { get; init; }

    /// <summary>Default: all.</summary>
    public HashSet<string>? Assets { get; init; }

    /// <summary>While false, deliveries are queued and not sent.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>Maximo's site, which it requires.</summary>
    public string? Site { get; init; }

    /// <summary>Maximo's work type for new orders.</summary>
    public string? WorkType { get; init; }

    /// <summary>Odoo's database, if its server has several.</summary>
    public string? Database { get; init; }

    public IdMapping? Mapping { get; init; }

    public StatusNames? Statuses { get; init; }

    /// <summary>How often a work-order system is asked what has been done.</summary>
    public int? PollSeconds { get; init; }

    /// <summary>
    /// How long a plan or alert that lies in the past must stay the latest before it becomes a work order.
    /// </summary>
    public int? HistoryDelaySeconds { get; init; }

    private static bool Matches(string pattern, string eventType) =>
        pattern.EndsWith('*') ? eventType.StartsWith(pattern[..^1], StringComparison.Ordinal) : pattern == eventType;

    public bool Wants(string eventType) => Events?.Any(pattern => Matches(pattern, eventType)) ?? true;
}

/// <summary>
/// From our ids to theirs, which are text or, for Odoo, record numbers. What is not listed keeps our id.
/// </summary>
/// <param name="Components">By asset, then by component.</param>
public sealed record IdMapping(
    Dictionary<string, JsonElement>? Assets = null,
    Dictionary<string, Dictionary<string, JsonElement>>? Components = null,
    Dictionary<string, string>? Actions = null
)
{
    public JsonElement Asset(string asset) =>
        Assets?.TryGetValue(asset, out var theirs) == true ? theirs : JsonSerializer.SerializeToElement(asset);

    /// <summary>Null if the other system does not know the component apart from its asset.</summary>
    public JsonElement? Component(string asset, string component) =>
        Components?.GetValueOrDefault(asset)?.TryGetValue(component, out var theirs) == true ? theirs : null;

    public string Action(string action) => Actions?.GetValueOrDefault(action) ?? action;
}

/// <summary>What a site's own statuses or stages mean, where that differs from the standard ones.</summary>
/// <param name="Open">Not started.</param>
public sealed record StatusNames(
    IReadOnlyList<string>? Open = null,
    IReadOnlyList<string>? Done = null,
    IReadOnlyList<string>? Cancelled = null
);

/// <summary>A subscription as a user writes it.</summary>
public sealed record SubscriptionRequest : SubscriptionSettings
{
    public SubscriptionRequest() { }

    [SetsRequiredMembers]
    public SubscriptionRequest(SubscriptionSettings settings)
        : base(settings) { }

    /// <summary>
    /// A webhook's signing secret, or the other system's API key. Leave it out to keep the one that is stored.
    /// </summary>
    public string? Secret { get; init; }

    // A record would list its secret.
    public override string ToString() => Kind.ToString();
}

public sealed record SubscriptionEntry : SubscriptionSettings
{
    public SubscriptionEntry() { }

    [SetsRequiredMembers]
    public SubscriptionEntry(SubscriptionSettings settings)
        : base(settings) { }

    [JsonPropertyOrder(-1)]
    public string Id { get; init; } = "";

    [JsonPropertyOrder(1)]
    public SubscriptionState? State { get; init; }
}

/// <param name="Pending">Deliveries not yet made.</param>
/// <param name="Failed">Deliveries given up on.</param>
/// <param name="PollError">Why the last poll failed, if it did.</param>
public sealed record SubscriptionState(
    DateTimeOffset UpdatedAt,
    string UpdatedBy,
    long Pending,
    long Failed,
    DateTimeOffset? PolledAt = null,
    string? PollError = null
);
