using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Host.CommandLine;
using SelMaint.Onboarding;

namespace SelMaint.Host.Onboarding;

/// <summary>What was read, what each lifetime rests on, and what was assumed, in plain lines.</summary>
internal static class DraftText
{
    public static IEnumerable<string> Lines(Draft draft) =>
        [.. draft.Files.SelectMany(LinesOf), .. Summary(draft), .. draft.Designs.SelectMany(LinesOf)];

    public static IEnumerable<string> Summary(Draft draft) =>
        [
            $"Assets: {draft.Assets.Count:N0}. Facts: {draft.Facts.Count:N0}, "
                + $"from {draft.From:yyyy-MM-dd} to {draft.Until:yyyy-MM-dd}.",
            .. draft.Notes,
        ];

    public static IEnumerable<(string Label, string Text)> Details(FileAccount file)
    {
        (string Label, string Text)[] details =
        [
            ("columns", string.Join(", ", file.Columns.Select(each => $"{each.Field}={Names.Quote(each.Column)}"))),
            ("not read", string.Join(", ", file.UnusedColumns.Select(Names.Quote))),
            ("rows", file.RowsInWords),
            .. file.OrderTypes.Select(type => ("orders", type)),
            .. file.FirstRows.Select(row => ("such as", row)),
        ];
        return details.Where(detail => detail.Text != "");
    }

    public static string Heading(DraftDesign design) =>
        $"Design {design.Id}, with usage in {design.Definition.Usage!.Unit}";

    /// <returns>The first is its lifetime.</returns>
    public static string[] About(TypeBasis basis, DraftDesign design)
    {
        var type = design.Definition.Types[basis.Id];
        var (family, parameters) = design.LifetimeOf(basis.Id);
        var lifetime = parameters.Select(each => $"{each.Name} {Format.Number(each.Value)}").Prepend(family);
        var actions = type.Actions.Select(action =>
            $"{action.Id}{(action.On == ActionTarget.Failed ? " after a failure" : "")} "
            + $"costs {Money(action.Cost, design)} and takes {Format.Amount(action.Duration)} h"
        );
        return
        [
            $"{basis.Id}: {string.Join(", ", lifetime)}. Failures: {basis.Failures:N0}. "
                + $"Survivals: {basis.Survivals:N0}.",
            string.Join("; ", actions),
            .. basis.Doubts,
        ];
    }

    public static IEnumerable<string> Assumptions(DraftDesign design) =>
        design.Definition.Assumed!.Select(each => $"{each.Key}: {each.Value}");

    /// <returns>A header and its rows.</returns>
    public static string[][] Table(CostComparison comparison, DraftDesign design) =>
        [
            ["For one asset and year", "Failures", "Planned renewals", "Cost"],
            RowOf("The fleet's record", comparison.Recorded, design, ""),
            RowOf("These plans, simulated", comparison.Simulated, design, $" ± {Rounded(comparison.CostMargin)}"),
        ];

    private static string[] RowOf(string name, YearlyWork work, DraftDesign design, string margin) =>
        [
            name,
            $"{work.Failures:N2}",
            $"{work.PlannedRenewals:N2}",
            $"{Rounded(work.Cost)}{margin} {design.Definition.Currency}".TrimEnd(),
        ];

    private static string Rounded(double cost) => cost < 100 ? $"{cost:N2}" : $"{cost:N0}";

    private static string Money(double amount, DraftDesign design) =>
        $"{Format.Amount(amount)} {design.Definition.Currency}".TrimEnd();

    private static IEnumerable<string> LinesOf(FileAccount file) =>
        [$"{file.Name}: {file.Holds}", .. Details(file).Select(each => $"  {each.Label.PadRight(9)} {each.Text}"), ""];

    private static IEnumerable<string> LinesOf(DraftDesign design) =>
        [
            "",
            Heading(design),
            .. design.Types.SelectMany(basis =>
                About(basis, design).Select((line, index) => (index == 0 ? "  " : "    ") + line)
            ),
            "  Assumed",
            .. Assumptions(design).Select(each => $"    {each}"),
            .. design.Comparison is null ? [] : LinesOf(Table(design.Comparison, design)),
        ];

    private static IEnumerable<string> LinesOf(string[][] table) =>
        table
            .Select(row => $"  {row[0].PadRight(24)}{row[1].PadLeft(10)}{row[2].PadLeft(18)}  {row[3]}")
            .Append($"    {CostComparison.Caveat}");
}
