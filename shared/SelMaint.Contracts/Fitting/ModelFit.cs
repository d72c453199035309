using System.Text.Json;
using System.Text.Json.Serialization;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Problems.Json;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Contracts.Fitting;

/// <summary>One fitted model. Its lifetime, covariates and actions are written as a design writes them.</summary>
public sealed record ModelFit
{
    [JsonConverter(typeof(LifetimeConverter))]
    public required Lifetime Lifetime { get; init; }

    public IReadOnlyList<Covariate>? Covariates { get; init; }

    public IReadOnlyList<ActionFit>? Actions { get; init; }

    public required double LogLikelihood { get; init; }

    public required double Aic { get; init; }

    public double? Aicc { get; init; }

    public required FitMethod Method { get; init; }

    public required bool Degenerate { get; init; }

    public required HazardShape HazardShape { get; init; }

    public required double KolmogorovSmirnov { get; init; }

    public required IntervalMethod IntervalMethod { get; init; }

    /// <summary>
    /// Every estimated parameter: <c>shape</c>, <c>actions.repair.ageFactor</c>, <c>covariates.s2.coefficient</c>.
    /// </summary>
    public required IReadOnlyDictionary<string, Estimate> Parameters { get; init; }

    public Estimate? B10 { get; init; }

    public Estimate? MeanLife { get; init; }

    public required IReadOnlyList<ReliabilityAtAge> Reliability { get; init; }

    /// <param name="ages">Where to state the reliability.</param>
    public static ModelFit From(FittedModel fit, IReadOnlyList<double> ages, CancellationToken cancellation) =>
        new()
        {
            Lifetime = fit.Lifetime,
            Covariates =
                fit.Sensors.Count == 0
                    ? null
                    :
                    [
                        .. fit.Sensors.Select(each => new Covariate(
                            each.Sensor,
                            each.Coefficient.Value,
                            each.Baseline
                        )),
                    ],
            Actions = fit.Actions.Count == 0 ? null : [.. fit.Actions.Select(ActionFit.From)],
            LogLikelihood = fit.LogLikelihood,
            Aic = fit.Aic,
            Aicc = fit.Aicc,
            Method = fit.Method,
            Degenerate = fit.IsDegenerate,
            HazardShape = fit.HazardShape,
            KolmogorovSmirnov = fit.Distance,
            IntervalMethod = fit.IntervalMethod,
            Parameters = ParametersOf(fit)
                .Where(parameter => parameter.Estimate is not null)
                .ToDictionary(each => each.Name, each => each.Estimate!),
            B10 = fit.B10,
            MeanLife = fit.MeanLife,
            Reliability =
            [
                .. from age in ages
                let at = fit.ReliabilityAt(age, cancellation)
                select new ReliabilityAtAge(age, at.Value, at.Lower, at.Upper),
            ],
        };

    private static IEnumerable<(string Name, Estimate? Estimate)> ParametersOf(FittedModel fit)
    {
        foreach (var (name, estimate) in fit.Parameters)
        {
            yield return (name, estimate);
        }

        foreach (var action in fit.Actions)
        {
            yield return ($"actions.{action.Action}.ageFactor", action.AgeFactor);
            yield return ($"actions.{action.Action}.hazardFactor", action.HazardFactor);
        }

        foreach (var sensor in fit.Sensors)
        {
            yield return ($"covariates.{sensor.Sensor}.coefficient", sensor.Coefficient);
        }
    }

    /// <summary>Reads and writes a lifetime as a problem file has it.</summary>
    public sealed class LifetimeConverter : JsonConverter<Lifetime>
    {
        public override Lifetime Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            LifetimeJson.Read(new JsonInput(JsonElement.ParseValue(ref reader)));

        public override void Write(Utf8JsonWriter writer, Lifetime value, JsonSerializerOptions options) =>
            LifetimeJson.Write(writer, value);
    }
}

/// <summary>An action of a design, but for its cost and duration.</summary>
public sealed record ActionFit(string Id, double AgeFactor, double HazardFactor, AgeReduction Reduces)
{
    internal static ActionFit From(FittedAction fit) =>
        new(fit.Action, fit.Effect.AgeFactorIn(1), fit.Effect.HazardFactorIn(1), fit.Effect.Reduces);
}

/// <summary>The probability that a new component reaches an age, with its 95 % confidence interval.</summary>
public sealed record ReliabilityAtAge(double Age, double Value, double? Lower, double? Upper);
