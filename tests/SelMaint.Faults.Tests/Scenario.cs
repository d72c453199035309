using SelMaint.Faults.Tests.InProcess;
using SelMaint.StandIns;
using SelMaint.Tests;

namespace SelMaint.Faults.Tests;

/// <summary>
/// What gateways, planners and crews do on each day, for three simulated stations. People act at the start of a day on
/// what has come to rest, and within a day only the order of facts is open. So every day has one right outcome.
/// </summary>
internal sealed class Scenario(
    Installation selmaint,
    IReadOnlyDictionary<string, WorkOrderSystem> systems,
    WebhookReceiver receiver,
    int seed
)
{
    /// <summary>Its plans wait for approval. It gets one request a day, so even its revisions are settled.</summary>
    public const string Supervised = "supervised";

    /// <summary>Its plans and alerts are ordered at once, and its facts come in requests that can overtake.</summary>
    public const string Direct = "direct";

    /// <summary>The clock alone ages it and ends its missions.</summary>
    public const string Calendar = "calendar";

    public static readonly string[] Assets = [Supervised, Direct, Calendar];
    public static readonly DateTimeOffset Start = new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);

    // Enough facts for a checkpoint.
    private const int ReportsOfHistory = 110;

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly Random random = new(seed);
    private readonly Telemetry supervised = new(Supervised, new Random(seed + 1_000_000), hasMeter: true);
    private readonly Telemetry direct = new(Direct, new Random(seed + 2_000_000), hasMeter: true);
    private readonly Telemetry calendar = new(Calendar, new Random(seed + 3_000_000), hasMeter: false);
    private readonly Dictionary<string, JsonObject> missionEnds = [];
    private readonly Dictionary<string, JsonObject> lateFailures = [];
    private DateTimeOffset missionEndedAt;

    public IReadOnlyList<(string Name, Func<DateTimeOffset, Task> Act)> Days =>
        [
            ("setting up", SetUpAsync),
            .. Mission("approve"),
            ("a change of design", _ => ChangeDesignsAsync()),
            .. Mission("reject"),
            ("a budget that no plan can meet", _ => CutBudgetsAsync()),
            ("a mission's end is retracted", _ => PostAsync([.. missionEnds.Values.Select(Telemetry.Retraction)])),
            ("retirement", today => PostAsync([.. Metered.Select(station => station.Retired(today - Hour))])),
        ];

    private Telemetry[] Metered => [supervised, direct];

    private (string, Func<DateTimeOffset, Task>)[] Mission(string decision) =>
        [
            ("a mission", RunMissionAsync),
            ("decisions", _ => DecideAsync(decision)),
            ("crews start, and a failure is told late", _ => StartWorkAsync()),
            ("approval", _ => ActOnPlanAsync(Supervised, "approve")),
            ("crews close tasks", _ => CloseTasksAsync()),
            ("work is reported", ReportWorkAsync),
            ("history is corrected", CorrectHistoryAsync),
        ];

    private static JsonNode Design(string asset, double minReliability)
    {
        var design = JsonNode.Parse(File.ReadAllText(Repository.Case("fleet/pumps/design.json")))!;
        design["minReliability"] = minReliability;
        design["break"]!["duration"] = 12;
        design["requireApproval"] = asset == Supervised;
        if (asset == Calendar)
        {
            design["usage"] = JsonNode.Parse("""{"unit": "h", "source": "calendar"}""");
            design["breakEveryDays"] = 6;
            design["types"]!["pump"]!["limits"] = JsonNode.Parse("""[{"id": "seals", "usage": 700}]""");
        }

        return design;
    }

    private async Task SetUpAsync(DateTimeOffset today)
    {
        await PutAsync("subscriptions/webhook", receiver.Subscription());
        foreach (var (asset, system) in systems)
        {
            var subscription = system.Subscription(asset);
            subscription["events"] = asset == Direct ? new JsonArray("selmaint.plan.*", "selmaint.alert.*") : null;
            await PutAsync($"subscriptions/{subscription["kind"]}", subscription);
        }

        // These wait for their assets.
        await PostAsync([.. Metered.SelectMany(station => station.Reports(today, ReportsOfHistory, Hour, usage: 300))]);
        foreach (var asset in Assets)
        {
            await PutAsync($"designs/{asset}", Design(asset, minReliability: 0.98));
            var since = asset == Calendar ? today.AddDays(-12) - Hour : (DateTimeOffset?)null;
            await PutAsync($"assets/{asset}", new JsonObject { ["design"] = asset, ["since"] = since });
        }
    }

    private async Task ChangeDesignsAsync()
    {
        // The new version may find this asset behind. A fact that was still on its way would rightly be planned under
        // either version.
        await PostAsync([direct.Maintenance(LongAgo(), "overhaul")]);
        await selmaint.UntilFactsAreStoredAsync();
        foreach (var station in Metered)
        {
            await PutAsync($"designs/{station.Asset}", Design(station.Asset, minReliability: 0.985));
        }

        var open = Design(Calendar, minReliability: 0.98);
        open["types"]!["pump"]!["policy"] = JsonNode.Parse(
            """
            {"optimise": {"service": "overhaul", "maxCycles": 2,
              "costs": {"corrective": 9000, "preventive": 200, "replacement": 400}}}
            """
        );
        await PutAsync($"designs/{Calendar}", open);
    }

    private async Task RunMissionAsync(DateTimeOffset today)
    {
        missionEndedAt = today.AddMinutes(-10);
        await PostAsync([.. MissionOf(supervised), .. calendar.Reports(today, 2, Hour, usage: 0)]);
        var requests = MissionOf(direct).Chunk(12).ToArray();
        random.Shuffle(requests);
        foreach (var facts in requests)
        {
            await PostAsync(facts);
        }

        List<JsonObject> MissionOf(Telemetry station) =>
            [
                .. station.Reports(today, 8, 2 * Hour, usage: 300),
                station.Failure(today - Hour),
                missionEnds[station.Asset] = station.MissionEnded(missionEndedAt),
            ];
    }

    private async Task DecideAsync(string decision)
    {
        await ActOnPlanAsync(Supervised, decision);
        var pins = new JsonObject { [direct.AnyPump()] = "replace" };
        await ActOnPlanAsync(Direct, "replan", new JsonObject { ["pin"] = pins });
        if (await selmaint.ListAsync($"/v1/alerts?asset={Supervised}&status=open") is [var alert, ..])
        {
            await selmaint.SendAsync(new ApiCall("POST", $"/v1/alerts/{alert["id"]}/acknowledge"));
        }
    }

    private async Task CutBudgetsAsync()
    {
        foreach (var station in Metered)
        {
            await ActOnPlanAsync(station.Asset, "replan", JsonNode.Parse("""{"limits": {"budget": 1}}"""));
        }
    }

    private Task StartWorkAsync()
    {
        MoveCards(CardState.Open, CardState.Started);
        return PostAsync([
            .. Metered.Select(station => lateFailures[station.Asset] = station.Failure(missionEndedAt.AddMinutes(-20))),
        ]);
    }

    private Task CloseTasksAsync()
    {
        MoveCards(CardState.Started, CardState.Done);
        MoveCards(CardState.Open, random.Next(2) == 0 ? CardState.Done : CardState.Cancelled);
        return Task.CompletedTask;
    }

    // Some of it has already been found by polling.
    private async Task ReportWorkAsync(DateTimeOffset today)
    {
        foreach (var station in Metered)
        {
            await selmaint.SettleAsync();
            await ActOnPlanAsync(station.Asset, "completions", new JsonObject { ["time"] = today - Hour });
        }
    }

    private async Task CorrectHistoryAsync(DateTimeOffset today)
    {
        await PostAsync(CorrectionsOf(supervised));

        // One by one, so that some come while the replay for another is waiting or under way.
        foreach (var fact in CorrectionsOf(direct))
        {
            await PostAsync([fact]);
        }

        JsonObject[] CorrectionsOf(Telemetry station) =>
            [
                station.Maintenance(LongAgo(), "service"),
                station.Sample(today - Hour, station.AnyPump(), 3),
                Telemetry.Retraction(lateFailures[station.Asset]),
                station.Sample(LongAgo(), station.AnyPump(), 6),
            ];
    }

    // Before the checkpoint, so that the replay is long enough to be deferred.
    private DateTimeOffset LongAgo() => Start.AddHours(-random.Next(20, ReportsOfHistory)).AddMinutes(1);

    private void MoveCards(CardState from, CardState to)
    {
        foreach (var system in systems.Values)
        {
            if (
                system.Cards.Where(card => card.State == from).MinBy(card => card.Work, StringComparer.Ordinal) is
                { } card
            )
            {
                system.Move(card.Work, to);
            }
        }
    }

    private async Task ActOnPlanAsync(string asset, string verb, JsonNode? body = null)
    {
        var plan = (await selmaint.ListAsync($"/v1/plans?asset={asset}&standing=current"))[0];
        await selmaint.SendAsync(new ApiCall("POST", $"/v1/plans/{plan["id"]}/{verb}", body), mayConflict: true);
    }

    private async Task PutAsync(string path, JsonNode body) =>
        await selmaint.SendAsync(new ApiCall("PUT", $"/v1/{path}", body));

    private async Task PostAsync(JsonObject[] facts) =>
        await selmaint.SendAsync(
            new ApiCall("POST", "/v1/facts", new JsonArray([.. facts.Select(fact => fact.DeepClone())]))
        );
}
