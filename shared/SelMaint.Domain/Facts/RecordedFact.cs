using System.Diagnostics.CodeAnalysis;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;

namespace SelMaint.Domain.Facts;

/// <summary>A fact in an asset's history, with the verdict that the other facts give it.</summary>
public sealed class RecordedFact(AssetFact fact, string sentBy)
{
    public AssetFact Fact => fact;

    public string SentBy => sentBy;

    /// <summary>Whether it takes back the fact that has its identity and content.</summary>
    public bool IsRetraction { get; init; }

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

    /// <summary>Whether it bears on the state. One whose reading went back still does, without its reading.</summary>
    internal bool Applies => !IsRetraction && Verdict is Verdict.Counted or Verdict.MeterWentBack;

    public static RecordedFact Of(Fact fact, string sentBy, DateTimeOffset? reportsWorkSince = null) =>
        new(fact.ToDomain(), sentBy) { IsRetraction = fact.Retract, ReportsWorkSince = reportsWorkSince };

    public static IEnumerable<RecordedFact> AllOf(FactsReceived received) =>
        received.Facts.Select(fact => Of(fact, received.SentBy, received.ReportsWorkSince));

    /// <summary>The facts in the order in which they apply, without repeats. Sorts the list that it is given.</summary>
    public static List<RecordedFact> Distinct(List<RecordedFact> facts)
    {
        facts.Sort(Order);
        return [.. facts.Where((each, index) => index == 0 || Order.Compare(facts[index - 1], each) != 0)];
    }

    public Fact ToContract(string asset) => fact.ToContract(asset) with { Retract = IsRetraction };

    public FactEntry ToEntry(string asset)
    {
        var detail = Verdict.Explanation();
        return new FactEntry(ToContract(asset), Verdict.Status(), detail is null ? null : Verdict, detail, sentBy);
    }

    /// <summary>Whether the two say the same, be one of them a retraction or not.</summary>
    internal bool SaysTheSameAs(RecordedFact other) =>
        fact.CompareIdentity(other.Fact) == 0 && fact.CompareContent(other.Fact) == 0;

    private sealed class ApplicationOrder : IComparer<RecordedFact>
    {
        public int Compare([AllowNull] RecordedFact x, [AllowNull] RecordedFact y)
        {
            var order = x!.Fact.CompareIdentity(y!.Fact);
            order = order != 0 ? order : x.Fact.CompareContent(y.Fact);
            order = order != 0 ? order : x.IsRetraction.CompareTo(y.IsRetraction);
            return order != 0 ? order : Nullable.Compare(x.ReportsWorkSince, y.ReportsWorkSince);
        }
    }
}
