using System.Globalization;
using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Domain.Work;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;
using SelMaint.Tables.Values;

namespace SelMaint.Dispatch.Systems;

/// <summary>
/// IBM Maximo's JSON API: a work order with a task for each action. We choose the order's number, so Maximo's own
/// primary key forbids a second one long after its five-minute memory of a <c>transactionid</c> has passed.
/// </summary>
internal sealed class Maximo(JsonApi api, Subscriber subscriber) : IOrderSystem
{
    private const string Orders = "mxapiwodetail";
    private const string ServiceRequests = "mxapisr";
    private const string Cancelled = "CAN";
    private const string Selected =
        "wonum,status,actfinish,statusdate,"
        + "woactivity{wonum,taskid,externalrefid,status,actfinish,statusdate,description_longdescription}";

    // Their numbers go into the query's address, which servers limit in length.
    private const int OrdersPerQuery = 25;
    private const int TaskStep = 10;
    private const int DescriptionLength = 100;

    private static readonly StatusNames Standard = new(
        ["WAPPR", "APPR", "WSCH", "WMATL", "WPCOND"],
        ["COMP", "CLOSE"],
        [Cancelled]
    );

    private string Site => subscriber.Settings.Site!;

    public async Task<Dictionary<string, ExternalTask>> LookAsync(IReadOnlyList<WorkTask> tasks)
    {
        var externalTasks = new Dictionary<string, ExternalTask>();
        foreach (var numbers in tasks.Select(task => task.Order).Distinct().Chunk(OrdersPerQuery))
        {
            foreach (var order in await QueryAsync(Orders, "wonum", numbers, Selected))
            {
                foreach (var (reference, task) in TasksOf(order))
                {
                    externalTasks[reference] = new ExternalTask(
                        StatusOf(task, order),
                        $"{order.Text("wonum")}/{task.Text("taskid")}",
                        task.Text("description_longdescription"),
                        Time(task, "actfinish")
                            ?? Time(order, "actfinish")
                            ?? Time(StatusOf(task) == WorkStatus.Done ? task : order, "statusdate")
                    );
                }
            }
        }

        return externalTasks;
    }

    public async Task ApplyAsync(OrderChange change)
    {
        // Whatever is new goes last, so that a refusal means that none of it was made.
        var numbers = change.Tasks.Select(task => task.Order).Distinct();
        foreach (var number in numbers.OrderBy(number => change.Create.Exists(task => task.Order == number)))
        {
            var part = new OrderChange(change.Trigger, In(change.Create), In(change.Update), In(change.Cancel));
            await (
                await QueryAsync(Orders, "wonum", [number], Selected) is [var order, ..]
                    ? ChangeAsync(order, part)
                    : CreateAsync(number, part)
            );

            List<WorkTask> In(List<WorkTask> tasks) => tasks.FindAll(task => task.Order == number);
        }
    }

    /// <summary>As a service request, which asks for attention and orders no work.</summary>
    public async Task NotifyAsync(OrderNotice notice)
    {
        if (await QueryAsync(ServiceRequests, "ticketid", [notice.Reference], "ticketid") is [])
        {
            await PostAsync(
                ServiceRequests,
                new ExternalFields
                {
                    ["ticketid"] = notice.Reference,
                    ["siteid"] = Site,
                    ["assetsiteid"] = Site,
                    ["assetnum"] = subscriber.Mapping.Asset(notice.Trigger.Asset).ToString(),
                    ["description"] = TaskText.Clip(notice.Title, DescriptionLength),
                    ["description_longdescription"] = Html.Of($"<p>{notice.Text}</p>").ToString(),
                }
            );
        }
    }

    private static List<JsonElement> ChildrenOf(JsonElement order) =>
        order.Field("woactivity") is { ValueKind: JsonValueKind.Array } tasks ? [.. tasks.EnumerateArray()] : [];

    // If a task has been copied, the first is ours.
    private static Dictionary<string, JsonElement> TasksOf(JsonElement order) =>
        ChildrenOf(order)
            .Where(task => task.Text("externalrefid") is not null)
            .OrderBy(task => task.Whole("taskid"))
            .DistinctBy(task => task.Text("externalrefid"))
            .ToDictionary(task => task.Text("externalrefid")!);

    // A time without an offset is not guessed at.
    private static DateTimeOffset? Time(JsonElement record, string field) =>
        IsoTime.TryRead(record.Text(field), out var time, out var hasZone) && hasZone ? time : null;

    private static string? Written(DateTimeOffset? time) =>
        time?.ToUniversalTime().ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);

    private static DeliveryFailedException Overtaken() =>
        new("Somebody changed the order in Maximo at the same moment.");

    private WorkStatus StatusOf(JsonElement record) =>
        subscriber.Settings.Statuses.Of(record.Text("status"))
        ?? Standard.Of(record.Text("status"))
        ?? WorkStatus.Started;

    // Closing an order closes its unfinished tasks, whether or not the site lets tasks inherit their status.
    private WorkStatus StatusOf(JsonElement task, JsonElement order) =>
        (StatusOf(task), StatusOf(order)) switch
        {
            (WorkStatus.Open or WorkStatus.Started, var closed and (WorkStatus.Done or WorkStatus.Cancelled)) => closed,
            var (own, _) => own,
        };

    private Task<JsonElement> CreateAsync(string number, OrderChange change) =>
        change.Create.Count < change.Tasks.Count
            ? throw Overtaken()
            : PostAsync(
                Orders,
                new ExternalFields
                {
                    ["wonum"] = number,
                    ["siteid"] = Site,
                    ["assetnum"] = subscriber.Mapping.Asset(change.Trigger.Asset).ToString(),
                    ["worktype"] = subscriber.Settings.WorkType,
                    ["description"] = TaskText.Clip(change.Trigger.Title, DescriptionLength),
                    ["targstartdate"] = Written(change.Trigger.Since),
                    ["woactivity"] = NewTasks(change.Create, lastTaskId: 0),
                }
            );

    private Task<JsonElement> ChangeAsync(JsonElement order, OrderChange change)
    {
        var there = TasksOf(order);
        var children = ChildrenOf(order);
        if (
            change.Create.Exists(task => there.ContainsKey(task.Reference))
            || change
                .Update.Concat(change.Cancel)
                .Any(task =>
                    !there.TryGetValue(task.Reference, out var seen) || StatusOf(seen, order) != WorkStatus.Open
                )
        )
        {
            throw Overtaken();
        }

        var nothingIsLeft =
            change.Create.Count == 0
            && children.Count(task => StatusOf(task) != WorkStatus.Cancelled) == change.Cancel.Count;
        List<ExternalFields> tasks =
        [
            .. change.Cancel.Select(task => Keyed(task, new ExternalFields { ["status"] = Cancelled })),
            .. change.Update.Select(task => Keyed(task, Schedule(task))),
            .. NewTasks(change.Create, children.Select(task => task.Whole("taskid")).DefaultIfEmpty().Max()),
        ];
        var body = new ExternalFields
        {
            ["wonum"] = order.Text("wonum"),
            ["siteid"] = Site,
            ["status"] = nothingIsLeft ? Cancelled : null,
            ["woactivity"] = tasks,
        };

        // Without MERGE, Maximo deletes the tasks that an update leaves out.
        return api.CallAsync(
            Url(Orders),
            body,
            ("apikey", api.Key),
            ("x-method-override", "SYNC"),
            ("patchtype", "MERGE")
        );

        ExternalFields Keyed(WorkTask task, ExternalFields fields)
        {
            fields["wonum"] = there[task.Reference].Text("wonum");
            fields["taskid"] = there[task.Reference].Whole("taskid");
            return fields;
        }
    }

    private List<ExternalFields> NewTasks(List<WorkTask> tasks, long lastTaskId) =>
        [
            .. tasks
                .OrderBy(task => task.Job.Start)
                .Select(
                    (task, index) =>
                    {
                        var fields = Schedule(task);
                        fields["taskid"] = lastTaskId + (TaskStep * (index + 1));
                        fields["externalrefid"] = task.Reference;
                        fields["assetnum"] = subscriber
                            .Mapping.Component(task.Trigger.Asset, task.Job.Component)
                            ?.ToString();
                        fields["description_longdescription"] = TaskText.Description(task, subscriber.Mapping);
                        return fields;
                    }
                ),
        ];

    private ExternalFields Schedule(WorkTask task) =>
        new()
        {
            ["description"] = TaskText.Clip(TaskText.Title(task, subscriber.Mapping), DescriptionLength),
            ["estdur"] = task.Job.Hours,
            ["schedstart"] = Written(task.Job.Start),
            ["schedfinish"] = Written(task.Job.End),
        };

    private Task<JsonElement> PostAsync(string structure, ExternalFields body) =>
        api.CallAsync(
            Url(structure),
            body,
            ("apikey", api.Key),
            ("transactionid", StableId.Of("selmaint", Stored.Json(body)))
        );

    /// <param name="keys">
    /// Made by <see cref="WorkTask.KeyOf"/>, so they need no quoting. The site was checked when it was stored.
    /// </param>
    private async Task<List<JsonElement>> QueryAsync(string structure, string keyField, string[] keys, string fields)
    {
        var where = $"siteid=\"{Site}\" and {keyField} in [{string.Join(',', keys.Select(key => $"\"{key}\""))}]";
        var query =
            $"oslc.where={Uri.EscapeDataString(where)}&oslc.select={Uri.EscapeDataString(fields)}"
            + $"&oslc.pageSize={OrdersPerQuery}";
        var url = $"{Url(structure)}&{query}";
        return JsonApi.ListIn((await api.CallAsync(url, null, ("apikey", api.Key))).Field("member"));
    }

    private string Url(string structure)
    {
        var root = subscriber.Settings.Url.GetLeftPart(UriPartial.Path).TrimEnd('/');
        var context =
            subscriber.Settings.Url.AbsolutePath == "/" ? "/maximo/api"
            : root.EndsWith("/api", StringComparison.Ordinal) ? ""
            : "/api";
        return $"{root}{context}/os/{structure}?lean=1";
    }
}
