using System.Text.RegularExpressions;
using SelMaint.Faults.Tests.InProcess;
using SelMaint.StandIns;

namespace SelMaint.Faults.Tests;

/// <summary>
/// What users and other systems see once a day has come to rest, as lines that no fault may change. Each begins with
/// its kind and its asset.
/// </summary>
internal sealed partial class Observer(
    Installation selmaint,
    IReadOnlyDictionary<string, WorkOrderSystem> systems,
    WebhookReceiver receiver
)
{
    // When something was done, which faults delay.
    private static readonly string[] Times =
    [
        "registeredAt",
        "issuedAt",
        "recomputedAt",
        "reportedAt",
        "receivedAt",
        "at",
        "solveMs",
    ];

    // Facts that come in another order make other revisions on the way.
    private static readonly string[] TimesAndRevisions = [.. Times, "id", "revision", "subject"];

    public async Task<List<string>> LookAsync(DateTimeOffset today, bool withHistory)
    {
        List<string> lines = [.. (await selmaint.LeftOverAsync()).Select(each => $"left over: {each}")];
        foreach (var asset in Scenario.Assets)
        {
            var isExact = asset == Scenario.Supervised;
            var leftOut = isExact ? Times : TimesAndRevisions;
            var alerts = await selmaint.ListAsync($"/v1/alerts?asset={asset}");
            Add("alert", alerts.Where(alert => isExact || Stands(alert, today)));
            Add("plan", await selmaint.ListAsync($"/v1/plans?asset={asset}{(isExact ? "" : "&standing=current")}"));
            Add("completion", await selmaint.ListAsync($"/v1/completions?asset={asset}"));
            lines.AddRange(Webhooks(asset, isExact, today).Select(line => $"webhook {asset} {line}"));

            // Last, because reading an asset's state can make it replay, and so mend what was wrong.
            var at = asset == Scenario.Calendar ? $"?at={today.UtcDateTime:s}Z" : "";
            var state = (await selmaint.SendAsync(new ApiCall("GET", $"/v1/assets/{asset}{at}")))!;
            Add("state", [state]);
            if (withHistory)
            {
                Add("fact", await selmaint.ListAsync($"/v1/facts?asset={asset}"));
                foreach (var component in state["components"]!.AsArray().Select(each => each!["id"]))
                {
                    Add("cycle", await selmaint.ListAsync($"/v1/assets/{asset}/components/{component}/history?"));
                }
            }

            void Add(string kind, IEnumerable<JsonNode> items) =>
                lines.AddRange(items.Select(item => $"{kind} {asset} {Without(leftOut, item)!.ToJsonString()}"));
        }

        lines.AddRange(systems.SelectMany(each => Cards(each.Key, each.Value)));
        return lines;
    }

    // While a run recovers, the clock may bring an alert that the other run gets tomorrow.
    private static bool Stands(JsonNode alert, DateTimeOffset today) =>
        (string?)alert["status"] != "withdrawn" && (DateTimeOffset)alert["time"]! <= today;

    // A plan's figures can change without an event.
    private static string WorkOf(JsonNode plan) =>
        string.Join(" + ", plan["actions"]!.AsArray().Select(each => $"{each!["action"]} {each["component"]}"));

    private static JsonNode? Without(string[] fields, JsonNode? node) =>
        node switch
        {
            JsonObject record => new JsonObject(
                record
                    .Where(field => !fields.Contains(field.Key))
                    .Select(field => KeyValuePair.Create(field.Key, Without(fields, field.Value)))
            ),
            JsonArray list => new JsonArray([.. list.Select(item => Without(fields, item))]),
            _ => node?.DeepClone(),
        };

    // A task that a passing revision asked for is cancelled, and may not exist in another run. None may exist twice.
    private static IEnumerable<string> Cards(string asset, WorkOrderSystem system) =>
        [
            .. from card in system.Cards
            where asset == Scenario.Supervised || card.State != CardState.Cancelled
            select $"task {asset} {card} from {card.Start:s} {PlanId().Replace(card.Description, "")}",
            .. from card in system.Cards
            group card by (string?)(card.Fields["externalrefid"] ?? card.Fields["name"]) into twins
            where twins.Count() > 1
            select $"twins {asset} {twins.Key}",
            .. asset == Scenario.Supervised ? system.Notices.Select(notice => $"notice {asset} {notice}") : [],
        ];

    /// <summary>An event may come twice, but none may be missing or out of its order.</summary>
    private IEnumerable<string> Webhooks(string asset, bool isExact, DateTimeOffset today)
    {
        var events = receiver.Received.Where(each => each.Event.Subject == asset).DistinctBy(each => each.Event.Id);
        var byKind = events.ToLookup(each => each.Name.Split('.')[0]);
        foreach (var alert in byKind["alert"].GroupBy(each => (string)each.Data["id"]!, each => each.Data))
        {
            if (!alert.Select(each => (int)each["revision"]!).SequenceEqual(Enumerable.Range(1, alert.Count())))
            {
                yield return $"{alert.Key} has revisions missing or out of order";
            }

            if (isExact || Stands(alert.Last(), today))
            {
                yield return Without(TimesAndRevisions, alert.Last())!.ToJsonString();
            }
        }

        foreach (var plans in byKind["plan"].GroupBy(each => (string)each.Data["mission"]!))
        {
            var told = plans.Select(each => $"{each.Name} {WorkOf(each.Data)}");
            yield return $"{plans.Key}: {string.Join(", ", isExact ? told : told.TakeLast(1))}";
        }

        foreach (var limit in byKind["limit"])
        {
            yield return $"limit of {limit.Data["component"]}";
        }
    }

    [GeneratedRegex("plan_[0-9a-f]+")]
    private static partial Regex PlanId();
}
