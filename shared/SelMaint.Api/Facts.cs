using System.Text.Json.Serialization;
using SelMaint.Contracts.Facts;

namespace SelMaint.Contracts.Api;

public sealed record Receipt([property: JsonRequired] int Accepted);

public sealed record FactEntry(Fact Fact, FactStatus Status, Verdict? Reason, string? Detail, string SentBy);

/// <summary>The verdicts, grouped by what an operator can do about them.</summary>
public enum FactStatus
{
    Counted,

    /// <summary>It will count once what it names is known.</summary>
    Waiting,

    /// <summary>It contradicts other facts, or cannot be true.</summary>
    SetAside,

    Retracted,
}

/// <summary>Whether a fact counts, and if not, why.</summary>
public enum Verdict
{
    // The numbers are stored: 1–9 wait, 10–19 are set aside.
    Counted = 0,
    UnknownAsset = 1,
    UnknownComponent = 2,
    UnknownAction = 3,
    MissionNotAllowed = 4,
    NothingToRetract = 5,
    NothingToConfirm = 6,
    NotARenewal = 7,
    UnknownLimit = 8,
    ReplayPending = 9,
    Conflict = 10,
    MeterWentBack = 11,
    TooLate = 12,
    Implausible = 13,
    OutOfRange = 14,
    BeforeStart = 15,
    AfterRetirement = 16,
    Retracted = 20,
    SameWork = 21,
}
