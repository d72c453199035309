using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;

namespace SelMaint.Host.Demo;

/// <summary>
/// Sails the simulated ferries against a real server, as any outside client would, and shows what it answers.
/// </summary>
internal sealed class DemoRun(ApiClient api, DemoReport report, int rotations, int seed)
{
    public const string DesignId = "ferry";

    private static readonly string[] Ships =
    [
        "kittiwake",
        "fulmar",
        "gannet",
        "puffin",
        "guillemot",
        "razorbill",
        "petrel",
        "skua",
    ];
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(25);

    private readonly HashSet<string> shownAlerts = [];

    public async Task RunAsync(TimeSpan pausePerShip, CancellationToken cancellation)
    {
        var design = Problem.Parse(ReadDesign()) with { RequireApproval = true, Horizon = Horizon.LongRun };
        var start = new DateTimeOffset(DateTime.UtcNow.Date).AddHours(
            -rotations * (SimulatedFerry.HoursPerRotation + 24)
        );
        var ferries = Ships
            .Select((name, index) => new SimulatedFerry(name, design, start, HashOf(seed, index)))
            .ToList();
        await api.PutDesignAsync(DesignId, design, cancellation);
        foreach (var ferry in ferries)
        {
            await api.PutAssetAsync(ferry.Name, ferry.Registration, cancellation);
        }

        report.Begin(Ships);
        for (var rotation = 1; rotation <= rotations; rotation++)
        {
            report.Rotation(rotation);
            foreach (var (index, ferry) in ferries.Index())
            {
                var plan = await SailAsync(ferry, $"rotation-{rotation}", cancellation);

                // Half of the last plans stay open, for the visitor to decide on.
                if (rotation < rotations || index >= Ships.Length / 2)
                {
                    await api.ApprovePlanAsync(plan.Id, cancellation: cancellation);
                    await PostAsync(ferry.Maintain(plan), cancellation);
                }

                await Task.Delay(pausePerShip, cancellation);
            }
        }

        report.End();
    }

    private static int HashOf(int seed, int ship) => unchecked((seed * 7919) + (ship * 104_729));

    private static byte[] ReadDesign()
    {
        using var resource = typeof(DemoRun).Assembly.GetManifestResourceStream("ferry.json")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }

    private async Task<Plan> SailAsync(SimulatedFerry ferry, string mission, CancellationToken cancellation)
    {
        var facts = ferry.Sail(mission);
        await PostAsync(facts, cancellation);
        var alerts = await api.ListAlertsAsync(ferry.Name, status: AlertStatus.Open, cancellation: cancellation);
        var plans = await api.ListPlansAsync(ferry.Name, mission, cancellation: cancellation);
        var plan = plans.Items[0];
        report.Mission(facts, [.. alerts.Items.Where(alert => shownAlerts.Add(alert.Id))], plan);
        return plan;
    }

    // Returns once the facts have had their full effect.
    private async Task PostAsync(List<Fact> facts, CancellationToken cancellation)
    {
        if (facts.Count == 0)
        {
            return;
        }

        await api.PostFactsAsync(facts, cancellation);
        while ((await api.ListQueuesAsync(cancellation)).Items.Any(queue => queue.Pending > 0))
        {
            await Task.Delay(Poll, cancellation);
        }
    }
}
