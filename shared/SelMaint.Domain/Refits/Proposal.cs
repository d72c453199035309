using System.Text;
using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Fitting;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Histories;

namespace SelMaint.Domain.Refits;

/// <summary>What a design's assets have shown of one type.</summary>
/// <param name="Warnings">What had to be left out.</param>
public sealed record FleetRecord(
    int Assets,
    int Components,
    IReadOnlyList<History> Histories,
    IReadOnlyList<string> Warnings
);

/// <summary>A finished refit, with the design that it proposes if it came to one.</summary>
public sealed record Proposal(Refit Refit, string? Design = null)
{
    // The same margin as between fits: a smaller gain in log-likelihood for each parameter is what chance alone gives.
    private const double GainPerParameter = 1;

    private const string NoUsage =
        " They hold no usage at all, and only a failure after some usage counts. "
        + "Send meter readings, or have the design count usage by the calendar.";

    public static Proposal Of(Refit refit, Problem design, FleetRecord fleet, CancellationToken cancellation)
    {
        var type = design.Types[refit.Type];
        var before = Evidence.For(type, fleet.Histories, cancellation);
        refit = refit with
        {
            Data = new RefitData(fleet.Assets, fleet.Components, before.Failures, before.Usage),
            Current = RefitFigures.Of(type, before),
            Warnings = fleet.Warnings,
        };
        if (before.Failures < TypeFit.MinFailures)
        {
            var reason =
                $"A refit needs at least {TypeFit.MinFailures} failures of the type, "
                + $"and the facts hold {before.Failures}."
                + (before.Usage > 0 ? "" : NoUsage);
            return new Proposal(refit with { Status = RefitStatus.TooFewFailures, Reason = reason });
        }

        var fit = TypeFit.Of(type, fleet.Histories, refit.Models, refit.KeepActions, cancellation);
        refit = refit with
        {
            NotFitted = [.. fit.Report.NotFitted.Select(each => new UnfittedModel(each.Family, each.Reason))],
            Warnings = [.. refit.Warnings, .. fit.Report.Warnings],
        };
        if (fit.Model is not { } model)
        {
            return new Proposal(
                refit with
                {
                    Status = RefitStatus.NoFit,
                    Reason = "No model fits these facts; notFitted says why.",
                }
            );
        }

        var types = new Dictionary<string, ComponentType>(design.Types) { [refit.Type] = fit.Type };
        var assumed = design.Assumed?.Where(mark => mark.Key != $"types.{refit.Type}.lifetime").ToDictionary();
        var refitted = (design with { Types = types, Assumed = assumed }).WithAnswers(
            (name, each) => name == refit.Type ? default : (each.Policy!.Threshold, each.Policy.Cycles)
        );
        var proposed = JsonSerializer.Serialize(refitted, ContractJson.Options);
        if (FaultIn(proposed) is { } fault)
        {
            return new Proposal(
                refit with
                {
                    Status = RefitStatus.NoFit,
                    Reason = $"The fit cannot stand in a design: {fault}",
                }
            );
        }

        var after = Evidence.For(fit.Type, fleet.Histories, cancellation);
        refit = refit with
        {
            Status = RefitStatus.Proposed,
            Proposed = RefitFigures.Of(fit.Type, after),
            Intervals = IntervalsOf(ModelFit.From(model, [], cancellation)),
            Warnings = [.. refit.Warnings, .. Doubts(fit, before, after)],
        };
        return new Proposal(refit, proposed);
    }

    private static string? FaultIn(string design)
    {
        try
        {
            _ = Problem.Parse(Encoding.UTF8.GetBytes(design));
            return null;
        }
        catch (InputException refused)
        {
            return refused.Message;
        }
    }

    private static Dictionary<string, Estimate> IntervalsOf(ModelFit fit) =>
        fit
            .Parameters.Select(each => (Name: each.Key, Value: (Estimate?)each.Value))
            .Concat([(Name: "b10", Value: fit.B10), (Name: "meanLife", Value: fit.MeanLife)])
            .Where(each => each.Value is not null)
            .ToDictionary(each => each.Name, each => each.Value!);

    private static IEnumerable<string> Doubts(TypeFit fit, Evidence before, Evidence after)
    {
        if (fit.Model != fit.Report.Fits[0])
        {
            yield return "The proposal is the best fit that is not degenerate.";
        }

        if (!double.IsFinite(before.LogLikelihood))
        {
            yield return "The current model holds some of these facts to be impossible, so it has no log-likelihood.";
        }
        else if (after.LogLikelihood - before.LogLikelihood < GainPerParameter * fit.Model!.ParameterCount)
        {
            yield return "The proposal fits no better than chance would have it: "
                + "these facts give no reason to change the design.";
        }
    }
}
