using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace SelMaint.StandIns;

/// <summary>
/// Odoo 19's JSON-2 API over the standard maintenance module: bearer keys, domains in prefix form, no idempotency, the
/// four standard stages, times in UTC without a zone, and only a date for a request's closing.
/// </summary>
public sealed class OdooStandIn(TimeProvider clock) : WorkOrderSystem
{
    private const string TimeFormat = "yyyy-MM-dd HH:mm:ss";
    private static readonly string[] Stages = ["New Request", "In Progress", "Repaired", "Scrap"];
    private static readonly string[] Writable =
    [
        "name",
        "equipment_id",
        "maintenance_type",
        "description",
        "priority",
        "schedule_date",
        "schedule_end",
        "stage_id",
        "archive",
    ];

    private readonly List<JsonObject> messages = [];

    public List<JsonObject> MaintenanceRequests { get; } = [];

    public override JsonObject Subscription(params string[] assets) =>
        new()
        {
            ["kind"] = "odoo",
            ["url"] = Url,
            ["secret"] = Key,
            ["database"] = "plant",
            ["assets"] = ListOrNull(assets),
        };

    public void MoveToStage(JsonObject request, string stage)
    {
        var id = Array.IndexOf(Stages, stage) + 1;
        request["stage_id"] = new JsonArray(id, stage);
        request["write_date"] = Now(TimeFormat);
        request["close_date"] = id > 2 ? Now("yyyy-MM-dd") : false;
    }

    protected override bool IsChange(HttpRequest request) =>
        !request.Path.Value!.EndsWith("search_read", StringComparison.Ordinal);

    protected override IEnumerable<Card> ReadCards() =>
        MaintenanceRequests.Select(request => new Card(
            ((string)request["name"]!).Split(": ", 2)[^1].Split([" (person", " [S"], StringSplitOptions.None)[0],
            (bool)request["archive"]! ? CardState.Cancelled : (CardState)((int)request["stage_id"]![0]! - 1),
            Equipment[(int)request["equipment_id"]! - 1],
            (string)request["description"]!,
            request["schedule_date"] is { } start
                ? DateTimeOffset.ParseExact(
                    (string)start!,
                    TimeFormat,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal
                )
                : null,
            request
        ));

    protected override void Move(JsonObject task, CardState state, string description)
    {
        task["description"] = description;
        task["archive"] = state == CardState.Cancelled;
        if (state != CardState.Cancelled)
        {
            MoveToStage(task, Stages[(int)state]);
        }
    }

    protected override Reply Handle(HttpRequest request, string body)
    {
        if (request.Headers.Authorization != $"bearer {Key}" || request.Headers["X-Odoo-Database"] != "plant")
        {
            return Error(StatusCodes.Status401Unauthorized, "Invalid apikey");
        }

        var arguments = JsonNode.Parse(body)!;
        return request.Path.Value!.Split('/') switch
        {
            ["", "json", "2", var model, "search_read"] => Search(model, arguments),
            ["", "json", "2", "maintenance.request", "create"] => Create([
                .. arguments["vals_list"]!.AsArray().Cast<JsonObject>(),
            ]),
            ["", "json", "2", "maintenance.request", "write"] => Write(
                arguments["ids"]!.AsArray(),
                arguments["vals"]!.AsObject()
            ),
            ["", "json", "2", "maintenance.equipment", "message_post"] => Post(
                (int)arguments["ids"]![0]!,
                (string)arguments["body"]!
            ),
            _ => Error(StatusCodes.Status404NotFound, "The model or method does not exist."),
        };
    }

    private static Reply Error(int status, string message) =>
        new(
            status,
            new JsonObject
            {
                ["name"] = "odoo.exceptions.UserError",
                ["message"] = message,
                ["debug"] = "Traceback",
            }
        );

    private static Reply Ok(JsonNode result) => new(StatusCodes.Status200OK, result);

    // Prefix notation; whatever is left on the stack is joined by "and".
    private static bool Matches(JsonObject record, JsonArray domain)
    {
        var stack = new Stack<bool>();
        foreach (var term in domain.Reverse())
        {
            stack.Push(
                term is not JsonArray
                    ? stack.Pop() | stack.Pop()
                    : ((string)term[1]!, record[(string)term[0]!]?.ToString()) switch
                    {
                        ("=", var value) => value == term[2]!.ToString(),
                        ("like", var value) => value!.Contains((string)term[2]!, StringComparison.Ordinal),
                        ("in", var value) => term[2]!.AsArray().Any(item => item!.ToString() == value),
                        var (other, _) => throw new NotSupportedException(other),
                    }
            );
        }

        return !stack.Contains(false);
    }

    private string Now(string format) => clock.GetUtcNow().ToString(format, CultureInfo.InvariantCulture);

    private Reply Search(string model, JsonNode arguments)
    {
        var records = model switch
        {
            "maintenance.stage" => Stages.Select(
                (name, i) =>
                    new JsonObject
                    {
                        ["id"] = i + 1,
                        ["name"] = name,
                        ["sequence"] = i + 1,
                        ["done"] = i > 1,
                    }
            ),
            "maintenance.equipment" => Equipment.Select(
                (name, i) =>
                    new JsonObject
                    {
                        ["id"] = i + 1,
                        ["name"] = name,
                        ["serial_no"] = false,
                    }
            ),
            "mail.message" => messages,
            _ => MaintenanceRequests,
        };
        var fields = arguments["fields"]!.AsArray().Select(field => (string)field!).Union(["id"]);
        return Ok(
            new JsonArray([
                .. records
                    .Where(record => Matches(record, arguments["domain"]!.AsArray()))
                    .Select(record => new JsonObject(
                        fields.Select(field => KeyValuePair.Create(field, (JsonNode?)record[field]!.DeepClone()))
                    )),
            ])
        );
    }

    private Reply Create(List<JsonObject> list)
    {
        if (
            list.Exists(values =>
                values.Any(field => !Writable.Contains(field.Key)) || (int)values["equipment_id"]! > Equipment.Count
            )
        )
        {
            return Error(StatusCodes.Status422UnprocessableEntity, "A field is not valid.");
        }

        var ids = new JsonArray();
        foreach (var request in list.Select(values => values.DeepClone().AsObject()))
        {
            request["id"] = MaintenanceRequests.Count + 1;
            request["archive"] = false;
            request["create_uid"] = new JsonArray(7, "SelMaint");
            MoveToStage(request, Stages[0]);
            MaintenanceRequests.Add(request);
            ids.Add(MaintenanceRequests.Count);
        }

        return Ok(ids);
    }

    private Reply Write(JsonArray ids, JsonObject values)
    {
        foreach (var request in ids.Select(id => MaintenanceRequests[(int)id! - 1]))
        {
            request["write_date"] = Now(TimeFormat);
            foreach (var (name, value) in values)
            {
                request[name] = Writable.Contains(name) ? value!.DeepClone() : throw new NotSupportedException(name);
            }
        }

        return Ok(true);
    }

    private Reply Post(int equipment, string text)
    {
        Notices.Add(WebUtility.HtmlEncode(text));
        messages.Add(
            new JsonObject
            {
                ["id"] = Notices.Count,
                ["model"] = "maintenance.equipment",
                ["res_id"] = equipment,
                ["body"] = Notices[^1],
            }
        );
        return Ok(new JsonArray(Notices.Count));
    }
}
