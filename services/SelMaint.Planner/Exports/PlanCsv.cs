using System.Globalization;
using System.Text.Json;
using SelMaint.Contracts.Results;
using SelMaint.Tables;

namespace SelMaint.Planner.Exports;

internal static class PlanCsv
{
    /// <summary>A row for each stint. An action's cost stands in its first, so that the column adds up.</summary>
    public static string Of(Plan plan)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        var csv = CsvWriter.ForSpreadsheet(text);
        csv.WriteRow(
            "plan",
            "asset",
            "mission",
            "revision",
            "standing",
            "approval",
            "component",
            "action",
            "person",
            "start",
            "end",
            "startsAt",
            "endsAt",
            "cost"
        );
        foreach (var (action, person, start, end, part, _) in WorkPeriod.In(plan))
        {
            csv.WriteRow(
                plan.Id,
                plan.Asset,
                plan.Mission,
                plan.Revision,
                Word(plan.Standing),
                Word(plan.Approval?.Status),
                action.Component,
                action.Action,
                person,
                start,
                end,
                plan.DateOf(start),
                plan.DateOf(end),
                part == 1 ? action.Cost : null
            );
        }

        return text.ToString();
    }

    private static string? Word(Enum? value) =>
        value is null ? null : JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}
