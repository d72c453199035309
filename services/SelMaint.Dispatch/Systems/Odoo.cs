using System.Globalization;
using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Domain.Work;

namespace SelMaint.Dispatch.Systems;

/// <summary>
/// Odoo's JSON-2 API: a maintenance request for each action, since requests have no tasks. Odoo has no idempotency key,
/// so each carries our reference in its name and is looked for before it is created. Should a frozen process wake and
/// make a twin all the same, the next look archives it.
/// </summary>
internal sealed class Odoo(JsonApi api, Subscriber subscriber) : IOrderSystem
{
    private const string Requests = "maintenance.request";
    private const string Equipment = "maintenance.equipment";
    private const string TimeFormat = "yyyy-MM-dd HH:mm:ss";
    private const int TasksPerQuery = 50;

    // Odoo counts scrapping as done, but it is not the action that was asked for.
    private static readonly StatusNames Standard = new(Cancelled: ["Scrap"]);
    private static readonly WorkStatus[] FurthestFirst =
    [
        WorkStatus.Done,
        WorkStatus.Started,
        WorkStatus.Open,
        WorkStatus.Cancelled,
    ];
    private static readonly string[] RequestFields =
    [
        "name",
        "stage_id",
        "archive",
        "description",
        "close_date",
        "write_date",
        "create_uid",
    ];

    private readonly Dictionary<string, long> equipmentIds = [];
    private Dictionary<long, WorkStatus>? stages;

    public async Task<Dictionary<string, ExternalTask>> LookAsync(IReadOnlyList<WorkTask> tasks)
    {
        stages ??= await StagesAsync();
        var externalTasks = new Dictionary<string, ExternalTask>();
        foreach (var some in tasks.Chunk(TasksPerQuery))
        {
            // By id too, in case somebody has renamed it.
            object[] terms =
            [
                .. some.Select(task => Term("name", "like", task.Reference)),
                Term("id", "in", some.Select(IdOf).Where(id => id > 0)),
            ];
            var found = await SearchAsync(
                Requests,
                [.. Enumerable.Repeat("|", terms.Length - 1), .. terms],
                RequestFields
            );
            var twins = new List<long>();
            foreach (var task in some)
            {
                if (CopiesOf(task, found) is [var ours, .. var others])
                {
                    externalTasks[task.Reference] = new ExternalTask(
                        StatusOf(ours),
                        ours.Text("id")!,
                        ours.Text("description"),
                        DoneAt(ours)
                    );
                    twins.AddRange(
                        others.Where(twin => StatusOf(twin) == WorkStatus.Open).Select(twin => twin.Whole("id"))
                    );
                }
            }

            await WriteAsync(twins, new ExternalFields { ["archive"] = true });
        }

        return externalTasks;
    }

    public async Task ApplyAsync(OrderChange change)
    {
        await CancelAsync(change.Cancel);
        foreach (var task in change.Update)
        {
            await WriteAsync([IdOf(task)], Schedule(task));
        }

        var requests = new List<ExternalFields>();
        foreach (var task in change.Create)
        {
            var fields = Schedule(task);
            var asset = task.Trigger.Asset;
            fields["equipment_id"] = await EquipmentAsync(
                subscriber.Mapping.Component(asset, task.Job.Component) ?? subscriber.Mapping.Asset(asset)
            );
            fields["maintenance_type"] = task.Job.IsCorrective ? "corrective" : "preventive";
            fields["priority"] = task.Job.IsCorrective ? "3" : "2";
            fields["description"] = TaskText.Description(task, subscriber.Mapping);
            requests.Add(fields);
        }

        // One call is one transaction: all of them are made, or none.
        if (requests.Count > 0)
        {
            await CallAsync(Requests, "create", new ExternalFields { ["vals_list"] = requests });
        }
    }

    /// <summary>As a note in the equipment's chatter. Odoo escapes a body that comes as text.</summary>
    public async Task NotifyAsync(OrderNotice notice)
    {
        var equipment = await EquipmentAsync(subscriber.Mapping.Asset(notice.Trigger.Asset));
        object[] posted =
        [
            Term("model", "=", Equipment),
            Term("res_id", "=", equipment),
            Term("body", "like", notice.Reference),
        ];
        if (await SearchAsync("mail.message", posted, "id") is [])
        {
            await CallAsync(
                Equipment,
                "message_post",
                new ExternalFields { ["ids"] = new[] { equipment }, ["body"] = notice.Text }
            );
        }
    }

    private static object[] Term(string field, string comparison, object value) => [field, comparison, value];

    private static long IdOf(WorkTask task) =>
        long.TryParse(task.ExternalId, CultureInfo.InvariantCulture, out var id) ? id : 0;

    /// <summary>
    /// Odoo keeps only the day of closing. The last change gives the time, if it was on that day; both are in UTC.
    /// </summary>
    private static DateTimeOffset? DoneAt(JsonElement request)
    {
        var changed = Time(request.Text("write_date"), TimeFormat);
        var day = Time(request.Text("close_date"), "yyyy-MM-dd");
        return day is null || changed?.UtcDateTime.Date == day.Value.UtcDateTime ? changed : day.Value.AddHours(12);

        static DateTimeOffset? Time(string? text, string format) =>
            DateTimeOffset.TryParseExact(
                text,
                format,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var time
            )
                ? time
                : null;
    }

    /// <summary>
    /// Our requests for the task, the one that has got furthest first. A copy that a person made is theirs, and left
    /// out.
    /// </summary>
    private List<JsonElement> CopiesOf(WorkTask task, List<JsonElement> found)
    {
        var copies = found.FindAll(request =>
            request.Whole("id") == IdOf(task)
            || request.Text("name")?.Contains(task.Reference, StringComparison.Ordinal) == true
        );
        return
        [
            .. copies
                .Where(copy => copy.Whole("create_uid") == copies[0].Whole("create_uid"))
                .OrderBy(copy => Array.IndexOf(FurthestFirst, StatusOf(copy))),
        ];
    }

    private WorkStatus StageOf(JsonElement request)
    {
        var stage = request.Whole("stage_id");
        return stage > 0 ? stages!.GetValueOrDefault(stage, WorkStatus.Started) : WorkStatus.Open;
    }

    // Odoo's "Cancel" button archives. Finished work is archived too, and stays done.
    private WorkStatus StatusOf(JsonElement request) =>
        request.IsTrue("archive") && StageOf(request) != WorkStatus.Done ? WorkStatus.Cancelled : StageOf(request);

    private async Task<Dictionary<long, WorkStatus>> StagesAsync() =>
        (await SearchAsync("maintenance.stage", [], "name", "sequence", "done"))
            .OrderBy(stage => stage.Whole("sequence"))
            .Select(
                (stage, place) =>
                    KeyValuePair.Create(
                        stage.Whole("id"),
                        subscriber.Settings.Statuses.Of(stage.Text("name"))
                            ?? Standard.Of(stage.Text("name"))
                            ?? (
                                stage.IsTrue("done") ? WorkStatus.Done
                                : place == 0 ? WorkStatus.Open
                                : WorkStatus.Started
                            )
                    )
            )
            .ToDictionary();

    // Odoo cannot write on a condition, so a request that was started in that very moment is put back.
    private async Task CancelAsync(List<WorkTask> tasks)
    {
        if (tasks.ConvertAll(IdOf) is { Count: > 0 } ids)
        {
            await WriteAsync(ids, new ExternalFields { ["archive"] = true });
            var started = (await SearchAsync(Requests, [Term("id", "in", ids)], "stage_id")).FindAll(request =>
                StageOf(request) is WorkStatus.Started or WorkStatus.Done
            );
            if (started.Count > 0)
            {
                await WriteAsync(
                    started.ConvertAll(request => request.Whole("id")),
                    new ExternalFields { ["archive"] = false }
                );
                throw new DeliveryFailedException(
                    "Somebody started a request in Odoo at the moment that it was to be cancelled."
                );
            }
        }
    }

    private ExternalFields Schedule(WorkTask task) =>
        new()
        {
            ["name"] = $"{task.Trigger.Asset}: {TaskText.Title(task, subscriber.Mapping)} [{task.Reference}]",
            ["schedule_date"] = task.Job.Start?.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture),
            ["schedule_end"] = task.Job.End?.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture),
        };

    /// <param name="theirs">The equipment's id, or else its name or serial number.</param>
    private async Task<long> EquipmentAsync(JsonElement theirs)
    {
        if (theirs.ValueKind == JsonValueKind.Number)
        {
            return theirs.GetInt64();
        }

        var name = theirs.GetString()!;
        if (!equipmentIds.TryGetValue(name, out var id))
        {
            var found = await SearchAsync(
                Equipment,
                ["|", Term("name", "=", name), Term("serial_no", "=", name)],
                "id"
            );
            if (found is not [var only])
            {
                throw new DeliveryFailedException(
                    $"Odoo has {(found.Count == 0 ? "no" : "more than one")} equipment with the name or serial "
                        + $"number {Names.Quote(name)}. Give its id in the subscription's mapping."
                );
            }

            id = only.Whole("id");
            equipmentIds[name] = id;
        }

        return id;
    }

    private Task WriteAsync(List<long> ids, ExternalFields values) =>
        ids.Count == 0
            ? Task.CompletedTask
            : CallAsync(Requests, "write", new ExternalFields { ["ids"] = ids, ["vals"] = values });

    private async Task<List<JsonElement>> SearchAsync(string model, object[] domain, params string[] fields) =>
        JsonApi.ListIn(
            await CallAsync(
                model,
                "search_read",
                new ExternalFields
                {
                    ["domain"] = domain,
                    ["fields"] = fields,
                    ["order"] = "id",
                }
            )
        );

    private Task<JsonElement> CallAsync(string model, string method, ExternalFields arguments)
    {
        // Stages are told by their names, which must not change with the language of the key's user.
        arguments["context"] = new { Lang = "en_US" };

        // People copy the address from their browser, where it ends in the web client's path.
        var root = subscriber.Settings.Url.GetLeftPart(
            subscriber.Settings.Url.AbsolutePath.Trim('/') is "odoo" or "web" ? UriPartial.Authority : UriPartial.Path
        );
        return api.CallAsync(
            $"{root.TrimEnd('/')}/json/2/{model}/{method}",
            arguments,
            ("Authorization", $"bearer {api.Key}"),
            ("X-Odoo-Database", subscriber.Settings.Database)
        );
    }
}
