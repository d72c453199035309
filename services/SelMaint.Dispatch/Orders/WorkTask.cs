using System.Security.Cryptography;
using System.Text;
using SelMaint.Contracts.Api;

namespace SelMaint.Dispatch.Orders;

/// <summary>What work is for: one break, whatever the revision of its plan, or one alert.</summary>
/// <param name="Since">The mission's end or the alert's time. The work comes after it.</param>
internal sealed record Occasion(string Id, string Asset, DateTimeOffset Since, string Title);

/// <summary>
/// One action on one component. Two jobs for the same action differ only in what a revision may update.
/// </summary>
/// <param name="People">Who does it, as the plan numbers them.</param>
internal sealed record Job(
    string Component,
    string Action,
    bool IsCorrective,
    DateTimeOffset? Start = null,
    DateTimeOffset? End = null,
    double? Hours = null,
    string? People = null
);

/// <summary>A job, as one subscription's system has it or is to have it.</summary>
/// <param name="Reference">Our key for it there.</param>
/// <param name="Order">Our key for the order that holds it, in a system whose orders have tasks.</param>
/// <param name="Subject">The id of the plan or alert that last asked for it.</param>
/// <param name="Choices">The actions that could be reported in its place; empty if they are not known.</param>
internal sealed record WorkTask(
    string Subscription,
    string Reference,
    string Order,
    Occasion Occasion,
    string Subject,
    Job Job,
    IReadOnlyList<string> Choices,
    DateTimeOffset CreatedAt
)
{
    // Maximo's fields for foreign keys hold ten characters. The letters that look like digits are left out.
    private const int KeyLength = 10;
    private const string KeyLetters = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    public WorkStatus Status { get; init; }

    /// <summary>Once false it stays so: the same work wanted again is a new task.</summary>
    public bool IsWanted { get; init; } = true;

    /// <summary>Whether the job has changed since it was sent.</summary>
    public bool IsStale { get; init; }

    /// <summary>When a request to create it began, unless that is known to have come to nothing.</summary>
    public DateTimeOffset? SentAt { get; init; }

    public string? ExternalId { get; init; }

    public string? Note { get; init; }

    /// <summary>Rises each time that it is saved.</summary>
    public int Version { get; init; }

    internal bool IsLive => Status is WorkStatus.Unsent or WorkStatus.Open or WorkStatus.Started;

    internal bool NeedsSending => Status == WorkStatus.Unsent || (Status == WorkStatus.Open && (IsStale || !IsWanted));

    /// <summary>
    /// The same name always gives the same key, so that even a restored backup finds what was sent after it was made.
    /// </summary>
    public static string KeyOf(string name) =>
        $"S{string.Concat(SHA256.HashData(Encoding.UTF8.GetBytes(name)).Take(KeyLength - 1).Select(bits => KeyLetters[bits % KeyLetters.Length]))}";
}
