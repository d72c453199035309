using System.Diagnostics;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>
/// The processor time that each part of an installation, and the load generator, has used since this was made.
/// </summary>
internal sealed class ProcessorUse(Installation installation)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Dictionary<(string Part, int Process), TimeSpan> before = Read(installation);

    public double SecondsWithoutLoad() => Used().Where(part => part.Name != "load").Sum(part => part.Seconds);

    public double CoresWithoutLoad() => SecondsWithoutLoad() / clock.Elapsed.TotalSeconds;

    public void Print(long facts, string each = "a fact")
    {
        var parts = Used();
        var shares = parts.Select(part => $"{part.Name} {part.Seconds * 1e6 / facts:F1}");
        Console.WriteLine(
            $"{parts.Sum(part => part.Seconds) / clock.Elapsed.TotalSeconds:F2} cores busy; µs {each}: "
                + $"{string.Join(", ", shares)}"
        );
    }

    private List<(string Name, double Seconds)> Used() =>
        Read(installation)
            .GroupBy(each => each.Key.Part, each => (each.Value - before.GetValueOrDefault(each.Key)).TotalSeconds)
            .Select(part => (part.Key, part.Sum()))
            .ToList();

    private static Dictionary<(string Part, int Process), TimeSpan> Read(Installation installation)
    {
        var parts = installation is ClusterInstallation cluster
            ? ClusterInstallation
                .Services.Concat(["postgres", "rabbitmq"])
                .SelectMany(name => WithChildren(cluster.ProcessIdOf(name)), (name, id) => (Name: name, Id: id))
            : installation.ProcessIds.Select(id => (Name: "selmaint", Id: id));
        return parts
            .Append((Name: "load", Id: Environment.ProcessId))
            .ToDictionary(part => part, part => TimeOf(part.Id));
    }

    private static IEnumerable<int> WithChildren(int id) =>
        File.ReadAllText($"/proc/{id}/task/{id}/children")
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(int.Parse)
            .Append(id);

    private static TimeSpan TimeOf(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.TotalProcessorTime;
        }
        catch (Exception ended)
            when (ended is ArgumentException or InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return TimeSpan.Zero;
        }
    }
}
