using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Host.CommandLine;
using SelMaint.Onboarding;

namespace SelMaint.Host.Onboarding;

/// <summary>What was read, what each lifetime rests on, and what was assumed.</summary>
internal static class DraftText
{
    public static string Of(Draft draft)
    {
        IEnumerable<string> lines =
        [
            .. draft.Files.SelectMany(LinesOf),
            $"Assets: {draft.Assets.Count:N0}. Facts: {draft.Facts.Count:N0}, "
                + $"from {draft.From:yyyy-MM-dd} to {draft.Until:yyyy-MM-dd}.",
            .. draft.Notes,
            .. draft.Designs.SelectMany(LinesOf),
        ];
        return string.Concat(lines.Select(line => line + Environment.NewLine));
    }

    private static IEnumerable<string> LinesOf(FileAccount file) =>
        [
            $"{file.Name}: {file.Holds}",
            $"  columns   {string.Join(", ", file.Columns.Select(each => $"{each.Key}={Names.Quote(each.Value)}"))}",
            .. file.UnusedColumns is []
                ? []
                : (string[])[$"  not read  {string.Join(", ", file.UnusedColumns.Select(Names.Quote))}"],
            $"  rows      {string.Join(", ", file.Rows.Select(each => $"{each.Value:N0} {each.Key}"))}",
            .. file.FirstRows.Select(row => $"  such as   {row}"),
            "",
        ];

    private static IEnumerable<string> LinesOf(DraftDesign design)
    {
        var written = JsonSerializer.SerializeToElement(design.Definition, ContractJson.Options).GetProperty("types");
        return
        [
            "",
            $"Design {design.Id}, with usage in {design.Definition.Usage!.Unit}",
            .. design.Types.SelectMany(basis =>
                LinesOf(basis, design.Definition.Types[basis.Id], written.GetProperty(basis.Id))
            ),
            "  Assumed",
            .. design.Assumptions.Select(each => $"    {each}"),
        ];
    }

    private static IEnumerable<string> LinesOf(TypeBasis basis, ComponentType type, JsonElement written)
    {
        var lifetime =
            from field in written.GetProperty("lifetime").EnumerateObject()
            let isNumber = field.Value.ValueKind == JsonValueKind.Number
            select isNumber ? $"{field.Name} {Format.Number(field.Value.GetDouble())}" : field.Value.ToString();
        var actions = type.Actions.Select(action =>
            $"{action.Id}{(action.On == ActionTarget.Failed ? " after a failure" : "")} "
            + $"costs {Format.Amount(action.Cost)} and takes {Format.Amount(action.Duration)} h"
        );
        return
        [
            $"  {basis.Id}: {string.Join(", ", lifetime)}. Failures: {basis.Failures:N0}. "
                + $"Survivals: {basis.Survivals:N0}.",
            $"    {string.Join("; ", actions)}",
            .. basis.Doubts.Select(doubt => $"    {doubt}"),
        ];
    }
}
