using System.Text.Json.Nodes;

namespace SelMaint.StandIns;

/// <summary>The fields of the maintenance module in one line of Odoo's releases, as read from its sources.</summary>
public sealed record OdooRelease(IReadOnlyList<string> RequestFields, IReadOnlyList<string> StageFields)
{
    private static readonly string[] Common =
    [
        "id",
        "name",
        "equipment_id",
        "company_id",
        "maintenance_team_id",
        "maintenance_type",
        "description",
        "priority",
        "schedule_date",
        "schedule_end",
        "stage_id",
        "close_date",
        "write_date",
        "create_uid",
    ];

    /// <summary>19.0 and 19.1: a stage is marked as done, and cancelling archives.</summary>
    public static OdooRelease WithDoneStages { get; } = new([.. Common, "archive"], ["id", "name", "sequence", "done"]);

    /// <summary>19.2: done and cancelled are the request's state.</summary>
    public static OdooRelease WithStates { get; } = new([.. Common, "archive", "state"], ["id", "name", "sequence"]);

    /// <summary>Later ones: no archive, and a stage may belong to some teams only.</summary>
    public static OdooRelease WithTeamStages { get; } =
        new([.. Common, "state"], ["id", "name", "sequence", "maintenance_team_ids"]);

    public IReadOnlyList<string> States { get; init; } =
    ["normal", "changes_requested", "approved", "done", "cancelled"];

    internal bool ClosesByState => !StageFields.Contains("done");

    internal IReadOnlyList<string> FieldsOf(string model) =>
        model switch
        {
            "maintenance.request" => RequestFields,
            "maintenance.stage" => StageFields,
            "maintenance.equipment" => ["id", "name", "serial_no", "company_id", "maintenance_team_id"],
            "maintenance.team" => ["id", "company_id"],
            _ => ["id", "model", "res_id", "body"],
        };

    /// <summary>What <c>fields_get</c> answers. It passes over the fields that the model lacks.</summary>
    internal JsonObject Describe(string model, IEnumerable<string> wanted) =>
        new(FieldsOf(model).Intersect(wanted).Select(field => KeyValuePair.Create(field, (JsonNode?)Describe(field))));

    private JsonObject Describe(string field) =>
        field == "state"
            ? new() { ["selection"] = new JsonArray([.. States.Select(state => new JsonArray(state, state))]) }
            : [];
}
