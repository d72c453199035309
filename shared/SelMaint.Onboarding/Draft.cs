using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Onboarding.Drafting;
using SelMaint.Onboarding.Reading;

namespace SelMaint.Onboarding;

/// <summary>
/// Designs, assets and facts, made from a fleet's work orders.
/// <para>
/// Method: the rows become facts. The fleet's own rules turn those into lives, so a fit rests on the same ages that the
/// fleet will show. Each component name is fitted as a type.
/// </para>
/// <para>
/// Limits: an export tells nothing of structure, missions, breaks or targets. Each design lists what it assumes.
/// </para>
/// </summary>
/// <param name="From">The export's first date.</param>
/// <param name="Notes">What was made of the rows, taken together.</param>
public sealed record Draft(
    IReadOnlyList<FileAccount> Files,
    IReadOnlyList<DraftDesign> Designs,
    IReadOnlyDictionary<string, Registration> Assets,
    IReadOnlyList<Fact> Facts,
    DateTimeOffset From,
    DateTimeOffset Until,
    IReadOnlyList<string> Notes
)
{
    public static Draft Of(IReadOnlyList<ExportFile> files, OnboardingOptions options, CancellationToken cancellation)
    {
        var export = ExportReader.Read(files, options, cancellation);
        var record = new FleetRecord(export, options.Until);
        var lives = new FleetLives(record, cancellation);
        var designs = new DesignDrafter(record, lives, options, cancellation).Draft();
        return new Draft(
            export.Files,
            designs,
            record.Assets,
            [.. record.Assets.Keys.SelectMany(record.FactsOf)],
            record.From,
            record.Until,
            [.. record.Notes, .. lives.Notes]
        );
    }
}

/// <summary>How a file was understood.</summary>
/// <param name="Holds">In words, such as "work orders".</param>
/// <param name="Columns">The column that each field was read from.</param>
/// <param name="FirstRows">As understood, in words.</param>
/// <param name="Rows">Every row, counted under what became of it.</param>
public sealed record FileAccount(
    string Name,
    string Holds,
    IReadOnlyDictionary<string, string> Columns,
    IReadOnlyList<string> UnusedColumns,
    IReadOnlyList<string> FirstRows,
    IReadOnlyDictionary<string, int> Rows
);

/// <param name="Id">Safe as the name of a file.</param>
/// <param name="Assumptions">What the export does not tell, in words.</param>
public sealed record DraftDesign(
    string Id,
    Problem Definition,
    IReadOnlyList<TypeBasis> Types,
    IReadOnlyList<string> Assumptions
);

/// <summary>What a type's lifetime rests on.</summary>
/// <param name="Survivals">Lives that a preventive renewal or the end of the record cut short.</param>
public sealed record TypeBasis(string Id, int Failures, int Survivals, IReadOnlyList<string> Doubts);
