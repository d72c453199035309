using System.Diagnostics.CodeAnalysis;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;

namespace SelMaint.Domain.Facts;

/// <summary>What a sender does with a fact, in the order in which they apply.</summary>
public enum FactRole : byte
{
    Statement,

    /// <summary>Vouches for the statement that has its identity and content.</summary>
    Confirmation,

    /// <summary>Takes that statement back.</summary>
    Retraction,
}

/// <summary>A fact in an asset's history, with the verdict that the other facts give it.</summary>
public sealed class RecordedFact(AssetFact fact, string sentBy)
{
    public AssetFact Fact => fact;

    public string SentBy => sentBy;

    public FactRole Role { get; init; }

    /// <summary>
    /// For maintenance that came as a report on a plan or an alert: when that break began, or that alert arose.
    /// </summary>
    public DateTimeOffset? ReportsWorkSince { get; init; }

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
    public static IComparer<RecordedFact> Order { get; } = new ApplicationOrder();

    /// <summary>
    /// Whether it bears on the state. One whose reading or sample is set aside does so with the rest.
    /// </summary>
    internal bool Applies =>
        Role == FactRole.Statement
        && Verdict is Verdict.Counted or Verdict.MeterWentBack or Verdict.Implausible or Verdict.OutOfRange;

    /// <summary>Whether it can change which readings count.</summary>
    internal bool BearsOnReadings => fact.Meter is not null || fact is Retirement;

    internal bool IsConfirmed { get; set; }

    /// <summary>Of its component in the design, once it has a verdict that applies.</summary>
    internal int Position { get; set; }

    public static FactRole RoleOf(bool retracts, bool confirms) =>
        retracts ? FactRole.Retraction
        : confirms ? FactRole.Confirmation
        : FactRole.Statement;

    public static RecordedFact Of(Fact fact, string sentBy, DateTimeOffset? reportsWorkSince = null) =>
        new(fact.ToDomain(), sentBy) { Role = RoleOf(fact.Retract, fact.Confirm), ReportsWorkSince = reportsWorkSince };

    public static IEnumerable<RecordedFact> AllOf(FactsReceived received) =>
        received.Facts.Select(fact => Of(fact, received.SentBy, received.ReportsWorkSince));

    /// <summary>The facts in the order in which they apply, without repeats. Sorts the list that it is given.</summary>
    public static List<RecordedFact> Distinct(List<RecordedFact> facts)
    {
        facts.Sort(Order);
        return [.. facts.Where((each, index) => index == 0 || Order.Compare(facts[index - 1], each) != 0)];
    }

    public Fact ToContract(string asset) =>
        fact.ToContract(asset) with
        {
            Retract = Role == FactRole.Retraction,
            Confirm = Role == FactRole.Confirmation,
        };

    public FactEntry ToEntry(string asset)
    {
        var detail = Verdict.Explanation();
        return new FactEntry(ToContract(asset), Verdict.Status(), detail is null ? null : Verdict, detail, sentBy);
    }

    /// <summary>How many of the facts, which are in order, share the time of the first.</summary>
    internal static int LengthOfInstant(ReadOnlySpan<RecordedFact> facts)
    {
        var length = 1;
        while (length < facts.Length && facts[length].Fact.Time == facts[0].Fact.Time)
        {
            length++;
        }

        return length;
    }

    /// <summary>A copy, as a store would give it back.</summary>
    internal RecordedFact AsStored() =>
        new(fact, sentBy)
        {
            Role = Role,
            ReportsWorkSince = ReportsWorkSince,
            Number = Number,
            Verdict = Verdict,
            StoredVerdict = Verdict,
        };

    /// <summary>Whether the two say the same, whatever their roles.</summary>
    internal bool SaysTheSameAs(RecordedFact other) =>
        fact.CompareIdentity(other.Fact) == 0 && fact.CompareContent(other.Fact) == 0;

    private sealed class ApplicationOrder : IComparer<RecordedFact>
    {
        public int Compare([AllowNull] RecordedFact x, [AllowNull] RecordedFact y)
        {
            var order = x!.Fact.CompareIdentity(y!.Fact);
            order = order != 0 ? order : x.Fact.CompareContent(y.Fact);
            order = order != 0 ? order : (int)x.Role - (int)y.Role;
            return order != 0 ? order : Nullable.Compare(x.ReportsWorkSince, y.ReportsWorkSince);
        }
    }
}
