using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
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
/// Limits: an export tells nothing of structure, missions, breaks or targets. Each design marks what it assumes.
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
    /// <exception cref="AmbiguityException">The files leave something open.</exception>
    public static Draft Of(IReadOnlyList<ExportFile> files, OnboardingOptions options, CancellationToken cancellation)
    {
        var export = new ExportReader(options, cancellation).Read(files);
        var record = new FleetRecord(export, options);
        var lives = new FleetLives(record, options, cancellation);
        var designs = new DesignDrafter(record, lives, options, cancellation).Draft();
        return new Draft(
            export.Files,
            designs,
            record.Assets,
            [.. record.Assets.Keys.SelectMany(record.FactsOf)],
            record.From,
            record.Until,
            [.. export.Notes, .. record.Notes, .. lives.Notes]
        );
    }
}
