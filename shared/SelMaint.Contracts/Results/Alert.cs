using SelMaint.Contracts.Problems;

namespace SelMaint.Contracts.Results;

public enum AlertStatus
{
    Open,

    /// <summary>Maintenance, or the asset's retirement, has ended the cycle.</summary>
    Closed,

    /// <summary>Corrected facts show no crossing.</summary>
    Withdrawn,
}

/// <summary>A component's reliability over one cycle has reached the threshold of its policy.</summary>
public sealed record Alert
{
    public required string Id { get; init; }

    public required string Asset { get; init; }

    public required string Component { get; init; }

    public required int Cycle { get; init; }

    /// <summary>
    /// The time of the first reading at or below the threshold or, under calendar usage, of the crossing.
    /// </summary>
    public required DateTimeOffset Time { get; init; }

    public required double Meter { get; init; }

    public required double CycleReliability { get; init; }

    public required double Threshold { get; init; }

    public required Recommendation Recommend { get; init; }

    /// <summary>The id of the action, of the component's type, that answers it. Null if the type has none.</summary>
    public string? Action { get; init; }

    public required AlertStatus Status { get; init; }

    /// <summary>The time of the maintenance that closed it.</summary>
    public DateTimeOffset? ClosedAt { get; init; }

    /// <summary>Who has taken note of it, oldest first. Null if nobody has. It changes nothing else.</summary>
    public IReadOnlyList<Acknowledgement>? Acknowledgements { get; init; }

    /// <summary>1 when raised and one more with each change, so that the newer of two events can be told.</summary>
    public required int Revision { get; init; }
}

public sealed record Acknowledgement(string By, DateTimeOffset At, string? Note = null);
