using System.Buffers;
using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Fitting;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Domain.Refits;

/// <summary>Describes the current or the proposed model of a refit.</summary>
internal static class RefitFigures
{
    public static ModelFigures Of(ComponentType type, Evidence evidence)
    {
        var parameters = LifetimeParameters(type);
        var reduces = new Dictionary<string, AgeReduction>();
        foreach (var action in type.Actions.Where(action => !action.Effect.Renews))
        {
            var name = type.NameInHistories(action);
            AddFactors($"actions.{name}.ageFactor", action.Effect.AgeFactor);
            AddFactors($"actions.{name}.hazardFactor", action.Effect.HazardFactor);
            if (action.Effect.AgeFactor.Any(factor => factor < 1))
            {
                reduces[name] = action.Effect.Reduces;
            }
        }

        foreach (var (sensor, coefficient, baseline) in type.Covariates)
        {
            parameters[$"covariates.{sensor}.coefficient"] = coefficient;
            parameters[$"covariates.{sensor}.baseline"] = baseline;
        }

        return new ModelFigures(
            TypeFit.FamilyOf(type.Lifetime),
            parameters,
            reduces,
            Finite(evidence.LogLikelihood),
            Finite(evidence.ExpectedFailures),
            Finite(type.Lifetime.UsageToGather(0, -Math.Log(0.9))),
            Finite(type.Lifetime.MeanResidualLife(0, 1))
        );

        void AddFactors(string name, IReadOnlyList<double> factors)
        {
            foreach (var (index, factor) in factors.Index())
            {
                parameters[factors.Count == 1 ? name : $"{name}[{index}]"] = factor;
            }
        }
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static Dictionary<string, double> LifetimeParameters(ComponentType type)
    {
        var written = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(written))
        {
            new ModelFit.LifetimeConverter().Write(json, type.Lifetime, ContractJson.Options);
        }

        return JsonElement
            .Parse(written.WrittenSpan)
            .EnumerateObject()
            .Where(field => field.Value.ValueKind == JsonValueKind.Number)
            .ToDictionary(field => field.Name, field => field.Value.GetDouble());
    }
}
