using System.Security.Cryptography;
using System.Text;
using SelMaint.Faults.Tests.Injection;

namespace SelMaint.Faults.Tests;

/// <summary>What the faults of some runs have covered.</summary>
internal sealed class Tally
{
    private readonly HashSet<Site> passed = [];

    public List<Passage> Strikes { get; } = [];

    /// <returns>A line about the run. Two runs that passed the same points alike have the same trace.</returns>
    public string Add(RunReport run)
    {
        passed.UnionWith(run.Passages.Select(passage => passage.Site));
        Strikes.AddRange(run.Strikes);
        var trace = string.Join('\n', run.Passages.Select(each => $"{each.Time.UtcTicks} {each.Site} {each.Fault}"));
        var digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(trace)))[..8];
        return $"{run.Strikes.Count()} faults at {run.Passages.Count} points, trace {digest}";
    }

    public override string ToString()
    {
        var spared = passed.Except(Strikes.Select(each => each.Site)).ToList();
        var byFault = Strikes.CountBy(each => each.Fault!.Value).OrderBy(each => each.Key);
        var pairs = Strikes.DistinctBy(each => (each.Site, each.Fault)).Count();
        return $"""
            {Strikes.Count} faults: {string.Join(", ", byFault.Select(each => $"{each.Value} {each.Key}"))}
            {passed.Count
                - spared.Count} of {passed.Count} sites were struck, by {pairs} of the {Possible} faults possible there.
            Spared: {string.Join("; ", spared.Take(10))}
            """;
    }

    private int Possible => passed.Sum(site => FaultSchedule.FaultsAt(site.Point).Length);
}
