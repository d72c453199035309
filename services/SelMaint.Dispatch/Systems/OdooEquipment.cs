using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Dispatch.Deliveries;
using static SelMaint.Dispatch.Systems.OdooApi;

namespace SelMaint.Dispatch.Systems;

/// <summary>
/// A piece of equipment, and whose it is. A request must name its company and team, or Odoo gives it those of the
/// key's user.
/// </summary>
/// <param name="Company">Null if it is shared between companies.</param>
/// <param name="Team">Null if it has none.</param>
internal sealed record OdooEquipment(long Id, long? Company, long? Team)
{
    private const string Rights =
        "The key's user sees equipment only as an Equipment Manager, and only that of the companies it is allowed.";

    private static readonly string[] Fields = ["company_id", "maintenance_team_id"];

    /// <param name="theirs">The equipment's id, or else its name or serial number.</param>
    public static async Task<OdooEquipment> FindAsync(OdooApi api, JsonElement theirs)
    {
        var found =
            theirs.ValueKind == JsonValueKind.Number
                ? await ByIdAsync(api, theirs.GetInt64())
                : await ByNameAsync(api, theirs.GetString()!);
        return new OdooEquipment(found.Whole("id"), Link(found, "company_id"), Link(found, "maintenance_team_id"));
    }

    /// <summary>Without a team of its own it gets its company's first, or else a shared one.</summary>
    public async Task<OdooEquipment> WithTeamAsync(OdooApi api)
    {
        if (Team is not null || Company is not { } company)
        {
            return this;
        }

        object[] allowed = ["|", Term("company_id", "=", company), Term("company_id", "=", false)];
        var teams = await api.SearchAsync(Teams, allowed, ["company_id"]);
        return teams.Count > 0
            ? this with
            {
                Team = teams.OrderBy(team => Link(team, "company_id") is null).First().Whole("id"),
            }
            : throw new DeliveryFailedException(
                $"Neither the equipment with the id {Id} nor its company has a maintenance team. Give it one in Odoo."
            );
    }

    private static long? Link(JsonElement record, string field) => record.Whole(field) is > 0 and var id ? id : null;

    private static async Task<JsonElement> ByIdAsync(OdooApi api, long id) =>
        await api.SearchAsync(Equipment, [Term("id", "=", id)], Fields, archivedToo: true) is [var only]
            ? only
            : throw new DeliveryFailedException($"Odoo has no equipment with the id {id}. {Rights}");

    private static async Task<JsonElement> ByNameAsync(OdooApi api, string name)
    {
        var found = await api.SearchAsync(
            Equipment,
            ["|", Term("name", "=", name), Term("serial_no", "=", name)],
            Fields
        );
        var named = $"equipment with the name or serial number {Names.Quote(name)}";
        const string Remedy = "Give its id in the subscription's mapping.";
        return found switch
        {
            [var only] => only,
            [] => throw new DeliveryFailedException($"Odoo has no {named}. {Remedy} {Rights}"),
            _ => throw new DeliveryFailedException($"Odoo has more than one {named}. {Remedy}"),
        };
    }
}
