using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Contracts.Problems.Json;

/// <summary>A lifetime as <c>{"distribution": name, …parameters}</c>.</summary>
internal static class LifetimeJson
{
    private static readonly string[] Distributions =
    [
        "weibull",
        "exponential",
        "lognormal",
        "gamma",
        "jiang",
        "sarhanApaloo",
        "perMission",
    ];

    public static Lifetime Read(JsonInput input)
    {
        var distribution = input.Required("distribution");
        return distribution.Text() switch
        {
            "weibull" when Only("shape", "scale") => new WeibullLifetime(Positive("shape"), Positive("scale")),
            "exponential" when Only("mean") => new ExponentialLifetime(Positive("mean")),
            "lognormal" when Only("mu", "sigma") => new LognormalLifetime(
                input.Required("mu").Number(NumberRange.Any),
                Positive("sigma")
            ),
            "gamma" when Only("shape", "scale") => new GammaLifetime(Positive("shape"), Positive("scale")),
            "jiang" when Only("beta", "gamma", "eta") => new JiangLifetime(
                Positive("beta"),
                Positive("gamma"),
                Positive("eta")
            ),
            "sarhanApaloo" when Only("alpha", "beta", "gamma", "lambda") => new SarhanApalooLifetime(
                Positive("alpha"),
                Positive("beta"),
                Positive("gamma"),
                Positive("lambda")
            ),
            "perMission" when Only("reliability") => new PerMissionLifetime(
                input.Required("reliability").Number(NumberRange.ZeroToOne)
            ),
            var other => throw distribution.Error(Names.Unknown("distribution", other, Distributions)),
        };

        bool Only(params ReadOnlySpan<string> parameters) =>
            input.WithFields(["distribution", .. parameters]) is not null;

        double Positive(string parameter) => input.Required(parameter).Number(NumberRange.Positive);
    }

    public static void Write(Utf8JsonWriter json, Lifetime lifetime)
    {
        var (distribution, parameters) = Describe(lifetime);
        json.WriteStartObject();
        json.WriteString("distribution", distribution);
        foreach (var (name, value) in parameters)
        {
            json.WriteNumber(name, value);
        }

        json.WriteEndObject();
    }

    /// <summary>The names that a file gives a lifetime and its parameters.</summary>
    public static (string Distribution, (string Name, double Value)[] Parameters) Describe(Lifetime lifetime) =>
        lifetime switch
        {
            WeibullLifetime of => ("weibull", [("shape", of.Shape), ("scale", of.Scale)]),
            ExponentialLifetime of => ("exponential", [("mean", of.Mean)]),
            LognormalLifetime of => ("lognormal", [("mu", of.Mu), ("sigma", of.Sigma)]),
            GammaLifetime of => ("gamma", [("shape", of.Shape), ("scale", of.Scale)]),
            JiangLifetime of => ("jiang", [("beta", of.Beta), ("gamma", of.Gamma), ("eta", of.Eta)]),
            SarhanApalooLifetime of => (
                "sarhanApaloo",
                [("alpha", of.Alpha), ("beta", of.Beta), ("gamma", of.Gamma), ("lambda", of.Lambda)]
            ),
            PerMissionLifetime of => ("perMission", [("reliability", of.Reliability)]),
            _ => throw new ArgumentException($"{lifetime.GetType().Name} has no JSON form.", nameof(lifetime)),
        };
}
