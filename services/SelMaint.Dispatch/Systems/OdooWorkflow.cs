using System.Globalization;
using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Dispatch.Deliveries;

namespace SelMaint.Dispatch.Systems;

/// <summary>
/// How one Odoo server says where a request stands, learned from the fields that it has. Up to 19.1 a stage is marked
/// as done, and cancelling archives. From 19.2 done and cancelled are the request's own state, and later releases
/// drop the archive and give teams stages of their own.
/// </summary>
internal sealed class OdooWorkflow
{
    public const string TimeFormat = "yyyy-MM-dd HH:mm:ss";

    // The furthest that any zone's day begins before UTC's, and ends after it.
    private static readonly TimeSpan MostAhead = TimeSpan.FromHours(14);
    private static readonly TimeSpan MostBehind = TimeSpan.FromHours(12);

    // Odoo counts scrapping as done, but it is not the action that was asked for.
    private static readonly StatusNames Standard = new(Cancelled: ["Scrap"]);
    private static readonly string[] Needed = ["name", "description", "equipment_id", "stage_id"];
    private static readonly string[] ReadIfThere =
    [
        "state",
        "archive",
        "maintenance_team_id",
        "close_date",
        "write_date",
        "create_uid",
    ];
    private static readonly string[] WrittenIfThere =
    [
        "company_id",
        "maintenance_type",
        "priority",
        "schedule_date",
        "schedule_end",
    ];
    private static readonly string[] StageFields = ["name", "sequence", "done", "maintenance_team_ids"];

    private readonly JsonElement fields;
    private readonly List<JsonElement> stages;
    private readonly StatusNames? ownStatuses;
    private readonly bool hasStates;

    private OdooWorkflow(JsonElement fields, List<JsonElement> stages, StatusNames? ownStatuses, bool hasStates)
    {
        this.fields = fields;
        this.stages = stages;
        this.ownStatuses = ownStatuses;
        this.hasStates = hasStates;
    }

    public IEnumerable<string> FieldsToRead => Needed.Concat(ReadIfThere.Where(Has));

    public ExternalFields Cancelling => hasStates ? new() { ["state"] = "cancelled" } : new() { ["archive"] = true };

    public ExternalFields Restoring => hasStates ? new() { ["state"] = "normal" } : new() { ["archive"] = false };

    public static async Task<OdooWorkflow> ReadAsync(OdooApi api, StatusNames? ownStatuses)
    {
        var request = await api.DescribeAsync(OdooApi.Requests, [.. Needed, .. ReadIfThere, .. WrittenIfThere]);
        var stage = await api.DescribeAsync(OdooApi.Stages, StageFields);

        // Add-ons for 19 have a state field of their own, so the stage decides which kind this is.
        var hasStates = !stage.Has("done");
        if (FaultIn(request, hasStates) is { } fault)
        {
            throw new DeliveryFailedException($"SelMaint does not know this Odoo's maintenance module: {fault}.");
        }

        var stages = await api.SearchAsync(OdooApi.Stages, [], StageFields.Where(field => stage.Has(field)));
        return new OdooWorkflow(request, [.. stages.OrderBy(each => each.Whole("sequence"))], ownStatuses, hasStates);
    }

    public bool Has(string field) => fields.Has(field);

    public WorkStatus StatusOf(JsonElement request)
    {
        var progress = ProgressOf(request);
        var isCancelled = hasStates && request.Text("state") == "cancelled";

        // Finished work is archived too, and stays done.
        var isPutAway = request.IsTrue("archive") && progress != WorkStatus.Done;
        return isCancelled || isPutAway ? WorkStatus.Cancelled : progress;
    }

    /// <summary>How far the work has got, whether or not the request was then cancelled.</summary>
    public WorkStatus ProgressOf(JsonElement request)
    {
        var byStage = MeaningOfStage(request);
        var isClosed = hasStates && request.Text("state") == "done";
        return isClosed && byStage != WorkStatus.Cancelled ? WorkStatus.Done : byStage;
    }

    /// <summary>
    /// Odoo keeps only the day of closing, and the last change gives the time if it was on that day. Releases with
    /// states may take the day from the zone of whoever closed it.
    /// </summary>
    public DateTimeOffset? DoneAt(JsonElement request)
    {
        var changed = Time(request.Text("write_date"), TimeFormat);
        if (Time(request.Text("close_date"), "yyyy-MM-dd") is not { } day)
        {
            return changed;
        }

        var from = hasStates ? day - MostAhead : day;
        var until = day.AddDays(1) + (hasStates ? MostBehind : TimeSpan.Zero);
        return changed >= from && changed < until ? changed : day.AddHours(12);
    }

    private static string? FaultIn(JsonElement request, bool hasStates)
    {
        if (Array.Find(hasStates ? Needed : [.. Needed, "archive"], field => !request.Has(field)) is { } missing)
        {
            return $"a request has no field {missing}";
        }

        var states = request
            .Field("state")
            .Items("selection")
            .Select(choice => choice.ValueKind == JsonValueKind.Array ? $"{choice.EnumerateArray().First()}" : null)
            .ToList();
        return hasStates && !(states.Contains("normal") && states.Contains("done") && states.Contains("cancelled"))
            ? "a stage has no field done, and a request has no state with the choices normal, done and cancelled"
            : null;
    }

    private static DateTimeOffset? Time(string? text, string format) =>
        DateTimeOffset.TryParseExact(
            text,
            format,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time
        )
            ? time
            : null;

    private static bool IsOpenTo(JsonElement stage, long team) =>
        stage.Items("maintenance_team_ids") is var teams
        && (teams.Count == 0 || teams.Exists(each => each.ToString() == $"{team}"));

    private WorkStatus MeaningOfStage(JsonElement request)
    {
        var id = request.Whole("stage_id");
        var stage = stages.Find(each => each.Whole("id") == id);
        if ((ownStatuses.Of(stage.Text("name")) ?? Standard.Of(stage.Text("name"))) is { } named)
        {
            return named;
        }

        var first = stages.Find(each => IsOpenTo(each, request.Whole("maintenance_team_id")));
        return stage.IsTrue("done") ? WorkStatus.Done
            : id == 0 || id == first.Whole("id") ? WorkStatus.Open
            : WorkStatus.Started;
    }
}
