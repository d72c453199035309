using SelMaint.Faults.Tests.Injection;
using SelMaint.Faults.Tests.InProcess;
using SelMaint.StandIns;

namespace SelMaint.Faults.Tests;

/// <param name="Days">The lines that were seen after each day.</param>
/// <param name="Difference">From the undisturbed run, on the first day that had any. The run ended there.</param>
internal sealed record RunReport(List<List<string>> Days, List<Passage> Passages, string? Difference)
{
    public IEnumerable<Passage> Strikes => Passages.Where(passage => passage.Fault is not null);
}

/// <summary>
/// Problem: no failure or crash may change what users and other systems end up with.
/// <para>
/// Method: the seed's <see cref="Scenario"/> runs undisturbed, and again under its <see cref="FaultSchedule"/>. The two
/// are compared after every day, before later facts can cover up a loss.
/// </para>
/// <para>Limits: one thing happens at a time, so races between transactions are not found.</para>
/// </summary>
internal static class SeededRun
{
    private const int LinesShown = 4;

    public static Task<RunReport> UndisturbedAsync(int seed) => RunAsync(seed, null, Defect.None);

    /// <param name="undisturbed">Of the same seed. This run has as many days as that.</param>
    public static Task<RunReport> DisturbedAsync(int seed, RunReport undisturbed, Defect defect = Defect.None) =>
        RunAsync(seed, undisturbed, defect);

    private static async Task<RunReport> RunAsync(int seed, RunReport? undisturbed, Defect defect)
    {
        var clock = new SkippingClock(Scenario.Start);
        var faults = new FaultSchedule(undisturbed is null ? null : seed, clock);
        await using var selmaint = new Installation(clock, faults, defect);
        await using var odoo = new OdooStandIn(clock) { Equipment = { Scenario.Supervised, Scenario.Direct } };
        await using var maximo = new MaximoStandIn(clock) { Equipment = { Scenario.Supervised, Scenario.Direct } };
        await using var receiver = new WebhookReceiver(checksTime: false);
        Array.ForEach<StandIn>([odoo, maximo, receiver], system => system.Disturb(faults));
        var isSwapped = seed % 2 == 1;
        var systems = new Dictionary<string, WorkOrderSystem>
        {
            [Scenario.Supervised] = isSwapped ? maximo : odoo,
            [Scenario.Direct] = isSwapped ? odoo : maximo,
        };
        var days = new Scenario(selmaint, systems, receiver, seed).Days;
        var observer = new Observer(selmaint, systems, receiver);
        var report = new RunReport([], faults.Passages, null);

        await selmaint.StartAsync();
        foreach (var (day, (name, act)) in days.Take(undisturbed?.Days.Count ?? days.Count).Index())
        {
            var today = Scenario.Start.AddDays(day);
            selmaint.BeginDay(today);
            await act(today);
            await selmaint.EndDayAsync();
            if (clock.GetUtcNow() > today.AddDays(1))
            {
                throw new InvalidOperationException($"Seed {seed}, day {day} ({name}) took more than a day to settle.");
            }

            report.Days.Add(await observer.LookAsync(today, withHistory: day == days.Count - 1));
            if (undisturbed is not null && Differences(undisturbed.Days[day], report.Days[day]) is [_, ..] lines)
            {
                var struck = report
                    .Strikes.Where(each => each.Time >= today)
                    .Select(each => $"{each.Fault} at {each.Site}");
                var text = string.Join('\n', [$"Seed {seed}, day {day} ({name}):", .. lines, "after", .. struck]);
                return report with { Difference = text };
            }
        }

        return report;
    }

    // Counted, so that something which is there twice differs too.
    private static List<string> Differences(List<string> expected, List<string> actual)
    {
        var surplus = actual
            .Select(line => (Line: line, Count: 1))
            .Concat(expected.Select(line => (Line: line, Count: -1)))
            .AggregateBy(each => each.Line, 0, (sum, each) => sum + each.Count)
            .ToList();
        return
        [
            .. surplus.Where(each => each.Value < 0).Take(LinesShown).Select(each => $"lacks {each.Key}"),
            .. surplus.Where(each => each.Value > 0).Take(LinesShown).Select(each => $"has {each.Key}"),
        ];
    }
}
