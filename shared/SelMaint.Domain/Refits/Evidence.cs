using SelMaint.Contracts.Problems;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Reliability.Fitting.Histories;

namespace SelMaint.Domain.Refits;

/// <summary>
/// How well a type, exactly as a design states it, accounts for some histories. It uses the fleet's rules, not the
/// fitter's.
/// </summary>
/// <param name="Failures">
/// Those after some usage. One at the very start of a cycle is no matter of a hazard rate.
/// </param>
/// <param name="ExpectedFailures">
/// All the hazard gathered, which under the true model is about the number of failures.
/// </param>
internal sealed record Evidence(long Failures, double Usage, double ExpectedFailures, double LogLikelihood)
{
    public static Evidence For(ComponentType type, IEnumerable<History> histories, CancellationToken cancellation)
    {
        var effects = type
            .Actions.DistinctBy(action => type.NameInHistories(action))
            .ToDictionary(action => type.NameInHistories(action), action => action.Effect);
        var failures = 0L;
        var usage = 0.0;
        var hazard = 0.0;
        var logRates = 0.0;
        var latest = new double[type.Covariates.Count];
        foreach (var history in histories)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Fill(latest, double.NaN);
            var state = history.Start;
            double? factorOfLastRun = null;
            foreach (var step in history.Events)
            {
                switch (step.Kind)
                {
                    case HistoryEventKind.Run when state.Working && step.Value > 0:
                        factorOfLastRun = state.HazardFactor * state.ConditionFactor;
                        usage += step.Value;
                        hazard += factorOfLastRun.Value * Hazard.Over(type, state.Age, step.Value);
                        state = state with { Age = state.Age + step.Value };
                        break;
                    case HistoryEventKind.Sample when type.CovariateOf(step.Name) >= 0:
                        latest[type.CovariateOf(step.Name)] = step.Value;
                        state = state with { ConditionFactor = Hazard.ConditionFactor(type.Covariates, latest) };
                        break;
                    case HistoryEventKind.Failure when state.Working:
                        if (factorOfLastRun is { } factor)
                        {
                            failures++;
                            logRates += Math.Log(factor) + type.Lifetime.LogHazardRate(state.Age);
                        }

                        state = state with { Working = false };
                        break;
                    case HistoryEventKind.Maintenance:
                        if (effects[step.Name].ResetsCondition(state))
                        {
                            Array.Fill(latest, double.NaN);
                        }

                        state = effects[step.Name].Apply(state);
                        factorOfLastRun = null;
                        break;
                }
            }
        }

        return new Evidence(failures, usage, hazard, logRates - hazard);
    }
}
