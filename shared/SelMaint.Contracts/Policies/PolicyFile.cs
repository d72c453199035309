using System.Buffers;
using System.Text;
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

    /// <summary>Reads the <c>durations</c> and <c>costs</c> of an object, of which it must have at least one.</summary>
    internal static (Outlays? Durations, Outlays? Costs) ReadGoal(JsonInput input) =>
        (input.Optional("durations"), input.Optional("costs")) switch
        {
            (null, null) => throw input.Error(
                "needs durations, to maximise availability, or costs, to minimise the cost per unit of usage"
            ),
            var (durations, costs) => (
                durations is null ? null : ReadOutlays(durations),
                costs is null ? null : ReadOutlays(costs)
            ),
        };

    /// <summary>The file that <see cref="Parse"/> reads back. Equal models are written alike.</summary>
    public static string Write(PolicyModel model)
    {
        var written = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(written))
        {
            json.WriteStartObject();
            json.WriteIfGiven("lifetime", model.Lifetime, LifetimeJson.Write);
            ComponentTypeJson.WriteFactors(json, "ageFactor", model.Service.AgeFactor);
            ComponentTypeJson.WriteFactors(json, "hazardFactor", model.Service.HazardFactor);
            json.WriteChoice("reduces", model.Service.Reduces, unless: AgeReduction.Age);
            json.WriteIfGiven("durations", model.Durations, WriteOutlays);
            json.WriteIfGiven("costs", model.Costs, WriteOutlays);
            json.WriteNumber("maxCycles", model.MaxCycles);
            json.WriteChoice("model", model.UsageModel, unless: UsageModel.Actual);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(written.WrittenSpan);
    }

    internal static void WriteOutlays(Utf8JsonWriter json, Outlays outlays)
    {
        json.WriteStartObject();
        json.WriteNumber("corrective", outlays.Corrective);
        json.WriteNumber("preventive", outlays.Preventive);
        json.WriteNumber("replacement", outlays.Replacement);
        json.WriteUnless("failedReplacement", outlays.FailedReplacement, null);
        json.WriteEndObject();
    }

    private static Outlays ReadOutlays(JsonInput input)
    {
        input.WithFields("corrective", "preventive", "replacement", "failedReplacement");
        return new Outlays(
            input.Required("corrective").Number(ProblemLimits.Amount),
            input.Required("preventive").Number(ProblemLimits.Amount),
            input.Required("replacement").Number(ProblemLimits.Spread),
            input.Optional("failedReplacement")?.Number(ProblemLimits.Spread)
        );
    }

    private static PolicyModel Read(JsonInput input)
    {
        input.WithFields(
            "lifetime",
            "reduces",
            "ageFactor",
            "hazardFactor",
            "durations",
            "costs",
            "maxCycles",
            "model"
        );
        var lifetime = LifetimeJson.Read(input.Required("lifetime"));
        if (lifetime is PerMissionLifetime)
        {
            throw input
                .Required("lifetime")
                .Error("a perMission lifetime does not wear with usage, so it never reaches a threshold");
        }

        var service = ComponentTypeJson.ReadEffect(input);
        var (durations, costs) = ReadGoal(input);
        var model = new PolicyModel(lifetime, service) { Durations = durations, Costs = costs };
        return model with
        {
            MaxCycles = input.Optional("maxCycles")?.WholeNumber(1, PolicyModel.CycleLimit) ?? model.MaxCycles,
            UsageModel = input.Optional("model")?.Choice<UsageModel>() ?? model.UsageModel,
        };
    }
}
