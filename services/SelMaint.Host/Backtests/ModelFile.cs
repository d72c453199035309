using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Host.CommandLine;

namespace SelMaint.Host.Backtests;

/// <summary>
/// A design, or what <c>selmaint fit --json</c> printed, whose best fit then stands for the one type of a design.
/// </summary>
internal sealed record ModelFile(Problem? Design, IReadOnlyDictionary<string, ComponentType> Types)
{
    private const string FittedType = "fitted";

    public bool CountsCalendar => Design?.Usage?.Source == UsageSource.Calendar;

    public static ModelFile Read(string path) => InputFile.Parse(path, bytes => JsonText.Read(bytes, Read));

    /// <summary>The type that <c>--type</c> names, or the only one.</summary>
    public string OneType(string? named) =>
        named is not null
            ? Types.ContainsKey(named)
                ? named
                : throw new InputException("--type", Names.Unknown("type", named, Types.Keys))
            : Types.Count == 1
                ? Types.Keys.First()
                : throw new InputException(
                    "--type",
                    $"must say which of {string.Join(", ", Types.Keys.Take(20).Select(Names.Quote))} the "
                        + "histories are of"
                );

    private static ModelFile Read(JsonInput input)
    {
        if (input.Optional("fits") is not { } fits)
        {
            var design = Problem.Read(input);
            return new ModelFile(design, design.Types);
        }

        var best = fits.Items(1, int.MaxValue).First();
        var type = new ComponentType(
            ProblemParts.ReadLifetime(best.Required("lifetime")),
            [.. best.Optional("actions")?.Items().Select(ReadAction) ?? []]
        )
        {
            Covariates = best.Optional("covariates") is { } list ? ProblemParts.ReadCovariates(list) : [],
        };
        return new ModelFile(null, new Dictionary<string, ComponentType> { [FittedType] = type });
    }

    private static MaintenanceAction ReadAction(JsonInput input) =>
        new(input.Required("id").Id(), 0, 0) { Effect = ProblemParts.ReadEffect(input) };
}
