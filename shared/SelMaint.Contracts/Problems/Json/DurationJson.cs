using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

/// <summary>A duration as a number or as <c>{"distribution": name, …parameters}</c>.</summary>
internal static class DurationJson
{
    private static readonly string[] Distributions = ["truncatedNormal", "uniform", "triangular", "empirical"];

    public static Duration Read(JsonInput input)
    {
        if (input.Kind != JsonValueKind.Object)
        {
            return new FixedDuration(input.Number(ProblemLimits.Amount));
        }

        var distribution = input.Required("distribution");
        return distribution.Text() switch
        {
            "truncatedNormal" => ReadTruncatedNormal(input.WithFields("distribution", "mean", "sd", "min", "max")),
            "uniform" => ReadUniform(input.WithFields("distribution", "min", "max")),
            "triangular" => ReadTriangular(input.WithFields("distribution", "min", "mode", "max")),
            "empirical" => ReadEmpirical(input.WithFields("distribution", "samples")),
            var other => throw distribution.Error(Names.Unknown("distribution", other, Distributions)),
        };
    }

    public static void Write(Utf8JsonWriter json, Duration duration)
    {
        switch (duration)
        {
            case FixedDuration of:
                json.WriteNumberValue(of.Value);
                return;
            case TruncatedNormalDuration of:
                Start("truncatedNormal", ("mean", of.Mean), ("sd", of.Sd), ("min", of.Min), ("max", of.Max));
                break;
            case UniformDuration of:
                Start("uniform", ("min", of.Min), ("max", of.Max));
                break;
            case TriangularDuration of:
                Start("triangular", ("min", of.Min), ("mode", of.Mode), ("max", of.Max));
                break;
            case EmpiricalDuration of:
                Start("empirical");
                json.WriteList("samples", of.Samples, JsonWriting.Number);
                break;
        }

        json.WriteEndObject();

        void Start(string distribution, params ReadOnlySpan<(string Name, double Value)> parameters)
        {
            json.WriteStartObject();
            json.WriteString("distribution", distribution);
            foreach (var (name, value) in parameters)
            {
                json.WriteNumber(name, value);
            }
        }
    }

    private static TruncatedNormalDuration ReadTruncatedNormal(JsonInput input)
    {
        var (min, max) = ReadUniform(input);
        return new(
            input.Required("mean").Number(ProblemLimits.Location),
            input.Required("sd").Number(ProblemLimits.Spread),
            min,
            max
        );
    }

    private static UniformDuration ReadUniform(JsonInput input)
    {
        var min = input.Required("min").Number(ProblemLimits.Amount);
        var max = input.Required("max").Number(ProblemLimits.Amount);
        return max >= min
            ? new(min, max)
            : throw input.Required("max").Error($"must not be less than min ({min}), but is {max}");
    }

    private static TriangularDuration ReadTriangular(JsonInput input)
    {
        var (min, max) = ReadUniform(input);
        return new(
            min,
            input.Required("mode").Number(new($"from min ({min}) to max ({max})", mode => mode >= min && mode <= max)),
            max
        );
    }

    private static EmpiricalDuration ReadEmpirical(JsonInput input) =>
        new([
            .. input
                .Required("samples")
                .Items(1, ProblemLimits.Samples)
                .Select(sample => sample.Number(ProblemLimits.Amount)),
        ]);
}
