using System.Text.RegularExpressions;

namespace SelMaint.Onboarding.Reading;

/// <summary>
/// The assets, components and dates of which a file tells. For those it replaces earlier exports of the same name, so
/// that a row which was corrected or deleted at the source does not linger.
/// </summary>
internal sealed partial class Coverage(string name, int runsAgo)
{
    private readonly string series = Dating().Replace(name, "").ToUpperInvariant();
    private readonly HashSet<string> assets = [];
    private readonly HashSet<string> components = [];
    private DateTimeOffset from = DateTimeOffset.MaxValue;
    private DateTimeOffset until = DateTimeOffset.MinValue;

    private int RunsAgo => runsAgo;

    public bool Replaces(Coverage other) => runsAgo < other.RunsAgo && series == other.series;

    public void Add(string asset, DateTimeOffset time, List<string> named)
    {
        assets.Add(asset);
        components.UnionWith(named);
        from = time < from ? time : from;
        until = time > until ? time : until;
    }

    // An export may begin in the middle of the rows that share its first date.
    public bool Has(string asset, DateTimeOffset time, List<string> named) =>
        time > from && time <= until && assets.Contains(asset) && components.IsSupersetOf(named);

    // What tells one month's file from the next: a date, or the number that a browser adds.
    [GeneratedRegex(@"[0-9][0-9_.-]{2,}[0-9]| ?\([0-9]+\)")]
    private static partial Regex Dating();
}
