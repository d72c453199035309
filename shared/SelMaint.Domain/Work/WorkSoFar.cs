using SelMaint.Contracts.Messages;

namespace SelMaint.Domain.Work;

/// <summary>What has been done to an asset since a break began or an alert arose.</summary>
/// <param name="reported">The components whose work was reported on a plan or an alert.</param>
/// <param name="facts">By component.</param>
public sealed class WorkSoFar(HashSet<string> reported, ILookup<string, RecordedWork> facts)
{
    public bool Concerns(string component) => reported.Contains(component) || facts.Contains(component);

    /// <summary>
    /// Whether the job need not be done any more. A report answers for its component, whatever it names. A fact does so
    /// only if it is that action or a renewal: a quick repair or an inspection is no overhaul.
    /// </summary>
    public bool Covers(Job job) =>
        reported.Contains(job.Component) || facts[job.Component].Any(work => work.Action == job.Action || work.Renews);
}
