using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems.Json;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;
using SelMaint.Reliability.Policies;

namespace SelMaint.Contracts.Policies;

/// <summary>The input of <c>selmaint policy</c>: a lifetime, what a service does, and durations or costs.</summary>
public static class PolicyFile
{
    /// <exception cref="InputException">The file is not a valid policy file.</exception>
    public static PolicyModel Parse(ReadOnlyMemory<byte> json) => JsonText.Read(json, Read);

    internal static Outlays ReadOutlays(JsonInput input)
    {
        input.WithFields("corrective", "preventive", "replacement", "failedReplacement");
        return new Outlays(
            input.Required("corrective").Number(ProblemLimits.Amount),
            input.Required("preventive").Number(ProblemLimits.Amount),
            input.Required("replacement").Number(ProblemLimits.Spread),
            input.Optional("failedReplacement")?.Number(ProblemLimits.Spread));
    }

    private static PolicyModel Read(JsonInput input)
    {
        input.WithFields("lifetime", "reduces", "ageFactor", "hazardFactor", "durations", "costs", "maxCycles");
        var lifetime = LifetimeJson.Read(input.Required("lifetime"));
        if (lifetime is PerMissionLifetime)
        {
            throw input.Required("lifetime").Error("a perMission lifetime does not wear with usage, so it never reaches a threshold");
        }

        var service = new MaintenanceEffect
        {
            Reduces = input.Optional("reduces")?.Choice<AgeReduction>() ?? AgeReduction.Age,
            AgeFactor = Factors("ageFactor", NumberRange.ZeroToOne),
            HazardFactor = Factors("hazardFactor", NumberRange.Positive),
        };
        var model = new PolicyModel(lifetime, service)
        {
            Durations = input.Optional("durations") is { } durations ? ReadOutlays(durations) : null,
            Costs = input.Optional("costs") is { } costs ? ReadOutlays(costs) : null,
        };
        return model is { Durations: null, Costs: null }
            ? throw input.Error("needs durations, to maximise availability, or costs, to minimise the cost per unit of usage")
            : model with { MaxCycles = input.Optional("maxCycles")?.Integer(1, PolicyModel.CycleLimit) ?? model.MaxCycles };

        double[] Factors(string field, NumberRange range) => input.Optional(field) is { Kind: JsonValueKind.Array } list
            ? [.. list.Items(1, ProblemLimits.FactorsPerAction).Select(item => item.Number(range))]
            : [input.Optional(field)?.Number(range) ?? 1];
    }
}
