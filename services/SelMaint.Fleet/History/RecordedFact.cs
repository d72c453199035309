using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.History;

/// <summary>A fact in an asset's history, with the verdict that the other facts give it.</summary>
internal sealed class RecordedFact(Fact fact, string sentBy) : IComparable<RecordedFact>
{
    public Fact Fact => fact;

    public string SentBy => sentBy;

    /// <summary>Counts the asset's facts in order of arrival, and so tells apart the rows of one instant.</summary>
    public long Number { get; set; }

    public Verdict Verdict { get; set; }

    /// <summary>The verdict in the store, or null if the fact is not there yet.</summary>
    public Verdict? StoredVerdict { get; init; }

    /// <summary>
    /// The order in which facts apply: by identity, then by content, and a retraction straight after its fact. It
    /// depends on the facts alone, never on their arrival. So of facts in conflict the same one always comes first, and
    /// that one counts.
    /// </summary>
    public int CompareTo(RecordedFact? other)
    {
        var order = CompareIdentity(other!);
        order = order != 0 ? order : CompareContent(other!);
        return order != 0 ? order : fact.Retract.CompareTo(other!.Fact.Retract);
    }

    public int CompareIdentity(RecordedFact other)
    {
        var mine = fact;
        var theirs = other.Fact;
        var order = mine.Time.UtcTicks.CompareTo(theirs.Time.UtcTicks);
        order = order != 0 ? order : (int)mine.Kind - (int)theirs.Kind;
        order = order != 0 ? order : string.CompareOrdinal(mine.Component, theirs.Component);
        return order != 0 ? order : string.CompareOrdinal(mine.Sensor, theirs.Sensor);
    }

    public int CompareContent(RecordedFact other) => ContentOf(fact).CompareTo(ContentOf(other.Fact));

    // The lower reading goes first: a wrong low one is outgrown by the next, while a wrong high one would hide all that
    // follow.
    private static (double, double, double, Ordinal, Ordinal, Ordinal) ContentOf(Fact fact) =>
        (
            fact.Meter ?? double.PositiveInfinity,
            fact.Value ?? 0,
            fact.FinalMeter ?? double.PositiveInfinity,
            new(fact.Action),
            new(fact.Mission),
            new(fact.Next is null ? null : Stored.Json(fact.Next))
        );

    private readonly record struct Ordinal(string? Text) : IComparable<Ordinal>
    {
        public int CompareTo(Ordinal other) => string.CompareOrdinal(Text, other.Text);
    }
}
