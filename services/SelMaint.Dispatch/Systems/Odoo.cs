using System.Globalization;
using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Domain.Work;
using static SelMaint.Dispatch.Systems.OdooApi;

namespace SelMaint.Dispatch.Systems;

/// <summary>
/// Odoo: a maintenance request for each action, since requests have no tasks. Odoo has no idempotency key, so each
/// carries our reference in its name and is looked for before it is created. Should a frozen process wake and make a
/// twin all the same, the next look cancels it.
/// </summary>
internal sealed class Odoo(OdooApi api, Subscriber subscriber) : IOrderSystem
{
    private const int TasksPerQuery = 50;

    private static readonly WorkStatus[] FurthestFirst =
    [
        WorkStatus.Done,
        WorkStatus.Started,
        WorkStatus.Open,
        WorkStatus.Cancelled,
    ];

    private readonly Dictionary<string, OdooEquipment> equipmentByMapping = [];

    // Read for each delivery or poll, so that a server may be upgraded under a subscription.
    private readonly Lazy<Task<OdooWorkflow>> serverWorkflow = new(() =>
        OdooWorkflow.ReadAsync(api, subscriber.Settings.Statuses)
    );

    public async Task<Dictionary<string, ExternalTask>> LookAsync(IReadOnlyList<WorkTask> tasks)
    {
        var workflow = await serverWorkflow.Value;
        var externalTasks = new Dictionary<string, ExternalTask>();
        foreach (var some in tasks.Chunk(TasksPerQuery))
        {
            // By id too, in case somebody has renamed it.
            object[] terms =
            [
                .. some.Select(task => Term("name", "like", task.Reference)),
                Term("id", "in", some.Select(IdOf).Where(id => id > 0)),
            ];
            object[] anyOf = [.. Enumerable.Repeat("|", terms.Length - 1), .. terms];
            var found = await api.SearchAsync(Requests, anyOf, workflow.FieldsToRead);
            var twins = new List<JsonElement>();
            foreach (var task in some)
            {
                if (CopiesOf(task, found, workflow) is [var ours, .. var others])
                {
                    externalTasks[task.Reference] = new ExternalTask(
                        workflow.StatusOf(ours),
                        ours.Text("id")!,
                        ours.Text("description"),
                        workflow.DoneAt(ours)
                    );
                    twins.AddRange(others.Where(twin => workflow.StatusOf(twin) == WorkStatus.Open));
                }
            }

            await WriteAsync(twins.ConvertAll(twin => twin.Whole("id")), workflow.Cancelling);
        }

        return externalTasks;
    }

    public async Task ApplyAsync(OrderChange change)
    {
        var workflow = await serverWorkflow.Value;
        await CancelAsync(change.Cancel.ConvertAll(IdOf), workflow);
        foreach (var task in change.Update)
        {
            await WriteAsync([IdOf(task)], Schedule(task).Where(workflow.Has));
        }

        var requests = new List<ExternalFields>();
        foreach (var task in change.Create)
        {
            var equipment = await EquipmentForAsync(task);
            var fields = Schedule(task);
            fields["equipment_id"] = equipment.Id;
            fields["company_id"] = equipment.Company;
            fields["maintenance_team_id"] = equipment.Team;
            fields["maintenance_type"] = task.Job.IsCorrective ? "corrective" : "preventive";
            fields["priority"] = task.Job.IsCorrective ? "3" : "2";
            fields["description"] = TaskText.Description(task, subscriber.Mapping);
            requests.Add(fields.Where(workflow.Has));
        }

        // One call is one transaction: all of them are made, or none.
        if (requests.Count > 0)
        {
            await api.CallAsync(Requests, "create", new ExternalFields { ["vals_list"] = requests });
        }
    }

    /// <summary>As a note in the equipment's chatter. Odoo escapes a body that comes as text.</summary>
    public async Task NotifyAsync(OrderNotice notice)
    {
        var equipment = await OdooEquipment.FindAsync(api, subscriber.Mapping.Asset(notice.Trigger.Asset));
        object[] posted =
        [
            Term("model", "=", Equipment),
            Term("res_id", "=", equipment.Id),
            Term("body", "like", notice.Reference),
        ];
        if (await api.SearchAsync("mail.message", posted, ["id"]) is [])
        {
            await api.CallAsync(
                Equipment,
                "message_post",
                new ExternalFields { ["ids"] = new[] { equipment.Id }, ["body"] = notice.Text }
            );
        }
    }

    private static long IdOf(WorkTask task) =>
        long.TryParse(task.ExternalId, CultureInfo.InvariantCulture, out var id) ? id : 0;

    private static string? TextOf(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString(OdooWorkflow.TimeFormat, CultureInfo.InvariantCulture);

    /// <summary>
    /// Our requests for the task, the one that has got furthest first. A copy that a person made is theirs, and left
    /// out.
    /// </summary>
    private static List<JsonElement> CopiesOf(WorkTask task, List<JsonElement> found, OdooWorkflow workflow)
    {
        var copies = found.FindAll(request =>
            request.Whole("id") == IdOf(task)
            || request.Text("name")?.Contains(task.Reference, StringComparison.Ordinal) == true
        );
        return
        [
            .. copies
                .Where(copy => copy.Whole("create_uid") == copies[0].Whole("create_uid"))
                .OrderBy(copy => Array.IndexOf(FurthestFirst, workflow.StatusOf(copy))),
        ];
    }

    // Odoo cannot write on a condition, so a request that was started in that very moment is put back.
    private async Task CancelAsync(List<long> ids, OdooWorkflow workflow)
    {
        if (ids.Count == 0)
        {
            return;
        }

        await WriteAsync(ids, workflow.Cancelling);
        var started = (await api.SearchAsync(Requests, [Term("id", "in", ids)], workflow.FieldsToRead))
            .Where(request => workflow.ProgressOf(request) is WorkStatus.Started or WorkStatus.Done)
            .Select(request => request.Whole("id"))
            .ToList();
        if (started.Count > 0)
        {
            await WriteAsync(started, workflow.Restoring);
            throw new DeliveryFailedException(
                "Somebody started a request in Odoo at the moment that it was to be cancelled."
            );
        }
    }

    private ExternalFields Schedule(WorkTask task) =>
        new()
        {
            ["name"] = $"{task.Trigger.Asset}: {TaskText.Title(task, subscriber.Mapping)} [{task.Reference}]",
            ["schedule_date"] = TextOf(task.Job.Start),
            ["schedule_end"] = TextOf(task.Job.End),
        };

    private async Task<OdooEquipment> EquipmentForAsync(WorkTask task)
    {
        var asset = task.Trigger.Asset;
        var theirs = subscriber.Mapping.Component(asset, task.Job.Component) ?? subscriber.Mapping.Asset(asset);
        if (!equipmentByMapping.TryGetValue(theirs.GetRawText(), out var equipment))
        {
            equipment = await (await OdooEquipment.FindAsync(api, theirs)).WithTeamAsync(api);
            equipmentByMapping[theirs.GetRawText()] = equipment;
        }

        return equipment;
    }

    private Task WriteAsync(List<long> ids, ExternalFields values) =>
        ids.Count == 0
            ? Task.CompletedTask
            : api.CallAsync(Requests, "write", new ExternalFields { ["ids"] = ids, ["vals"] = values });
}
