using System.Xml.Linq;
using SelMaint.Contracts.Input;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Tables.FaultTrees;

/// <summary>
/// Turns the expression of a basic event into a lifetime: a constant probability, or an exponential or Weibull law of
/// the mission's time. Anything else would need a guess, and is refused.
/// </summary>
internal sealed class EventLifetimes(OpenPsaModel model)
{
    private readonly DefinitionWalk<Value> walk = new();

    /// <summary>The event's constant probability, or else its lifetime.</summary>
    public (double Probability, Lifetime? Lifetime) Of(Definition basicEvent)
    {
        if (basicEvent.Element.Contents() is [])
        {
            throw basicEvent.Element.Error($"{basicEvent} has no probability");
        }

        return Defined(basicEvent) switch
        {
            { Lifetime: { } lifetime } => (0, lifetime),
            { IsPerHour: false, Number: >= 0 and <= 1 and var probability } => (probability, null),
            { IsPerHour: false, Number: var number } => throw basicEvent.Element.Error(
                $"the probability of {basicEvent} must be from 0 to 1, but is {number}"
            ),
            _ => throw DependsOnTime(basicEvent.Element, basicEvent),
        };
    }

    private static InputException DependsOnTime(XElement element, Definition within) =>
        element.Error(
            $"{element.Shown()} in {within} is not supported with the mission's time, "
                + "which can only be the time of an <exponential> or a <Weibull>"
        );

    // Rates by the year or in FIT would be taken for rates by the hour.
    private static void CheckUnit(XElement element, Definition within)
    {
        if (
            element.Attribute("unit")?.Value
            is not (null or "bool" or "int" or "float" or "demands" or "hours" or "hours-1")
        )
        {
            throw element.Error(
                $"the unit {Names.Quote(element.Text("unit"))} in {within} is not supported; use hours"
            );
        }
    }

    private static (int Least, int Most, Func<double[], double> Apply)? Operation(string tag) =>
        tag switch
        {
            "pi" => (0, 0, _ => Math.PI),
            "neg" => (1, 1, x => -x[0]),
            "abs" => (1, 1, x => Math.Abs(x[0])),
            "exp" => (1, 1, x => Math.Exp(x[0])),
            "log" => (1, 1, x => Math.Log(x[0])),
            "log10" => (1, 1, x => Math.Log10(x[0])),
            "sqrt" => (1, 1, x => Math.Sqrt(x[0])),
            "pow" => (2, 2, x => Math.Pow(x[0], x[1])),
            "add" => (1, int.MaxValue, x => x.Sum()),
            "sub" => (1, int.MaxValue, x => x.Aggregate((left, right) => left - right)),
            "mul" => (1, int.MaxValue, x => x.Aggregate((left, right) => left * right)),
            "div" => (1, int.MaxValue, x => x.Aggregate((left, right) => left / right)),
            "min" => (1, int.MaxValue, x => x.Min()),
            "max" => (1, int.MaxValue, x => x.Max()),
            "mean" => (1, int.MaxValue, x => x.Average()),
            _ => null,
        };

    /// <summary>The chance of failing by a time, as a function of the mission's where the time is one.</summary>
    private static Value Law(double shape, double scale, Value time) =>
        (time.IsPerHour, Scale: scale / time.Number) switch
        {
            (_, double.PositiveInfinity) => new(0),
            (_, 0) => new(1),
            (false, var ratio) => new(ChanceUnder(Math.Pow(ratio, -shape))),
            (true, var mean) when shape == 1 => new(0, Lifetime: new ExponentialLifetime(mean)),
            (true, var life) => new(0, Lifetime: new WeibullLifetime(shape, life)),
        };

    // 1 − exp(−h), without the subtraction where that would lose the digits.
    private static double ChanceUnder(double hazard) =>
        hazard < 1 ? 2 * Math.Exp(-hazard / 2) * Math.Sinh(hazard / 2) : 1 - Math.Exp(-hazard);

    private Value Defined(Definition definition)
    {
        CheckUnit(definition.Element, definition);
        return Read(definition.Element.Contents(1, 1)[0], definition);
    }

    private Value Read(XElement expression, Definition within) => walk.Below(expression, within, Expression);

    private Value Expression(XElement expression, Definition within)
    {
        CheckUnit(expression, within);
        return expression.Tag() switch
        {
            "float" or "int" => new(expression.Number("value")),
            "bool" => new(expression.Truth() ? 1 : 0),
            "system-mission-time" => new(1, IsPerHour: true),
            Definition.Parameter => walk.Once(model.Resolve(expression, within), expression, Defined),
            "exponential" => Exponential(expression, within),
            "Weibull" => Weibull(expression, within),
            _ => Arithmetic(expression, within),
        };
    }

    private Value Arithmetic(XElement expression, Definition within)
    {
        if (Operation(expression.Tag()) is not var (least, most, apply))
        {
            var advice = expression.Tag().EndsWith("-deviate", StringComparison.Ordinal) ? "; give its mean" : "";
            throw expression.Error($"{expression.Shown()} in {within} is not supported{advice}");
        }

        var values = Array.ConvertAll(expression.Contents(least, most), each => Read(each, within));
        var times = values.Count(value => value.IsPerHour);
        var isScaledTime =
            times == 1 && (expression.Tag() == "mul" || (expression.Tag() == "div" && values[0].IsPerHour));
        if ((times > 0 && !isScaledTime) || Array.Exists(values, value => value.Lifetime is not null))
        {
            throw DependsOnTime(expression, within);
        }

        var result = apply(Array.ConvertAll(values, value => value.Number));
        return double.IsFinite(result)
            ? new(result, isScaledTime)
            : throw expression.Error($"{expression.Shown()} in {within} does not come to a finite number");
    }

    private Value Exponential(XElement law, Definition within)
    {
        var arguments = law.Contents(2, 2);
        return Checked(law, within, 1, 1 / Constant(arguments[0], within), arguments[1]);
    }

    private Value Weibull(XElement law, Definition within)
    {
        var arguments = law.Contents(4, 4);
        return Constant(arguments[2], within) == 0
            ? Checked(law, within, Constant(arguments[1], within), Constant(arguments[0], within), arguments[3])
            : throw law.Error($"<Weibull> in {within} is not supported with a time shift other than 0");
    }

    private Value Checked(XElement law, Definition within, double shape, double scale, XElement time) =>
        Read(time, within) switch
        {
            { Lifetime: not null } => throw DependsOnTime(law, within),
            { Number: >= 0 } value when shape > 0 && scale > 0 => Law(shape, scale, value),
            _ => throw law.Error(
                $"{law.Shown()} in {within} needs a rate and a time of 0 or more, and a scale and a shape above 0"
            ),
        };

    private double Constant(XElement expression, Definition within) =>
        Read(expression, within) is { IsPerHour: false, Lifetime: null } value
            ? value.Number + 0
            : throw DependsOnTime(expression, within);

    /// <summary>
    /// A number; that number times the mission's hours; or the chance that a lifetime ends within them.
    /// </summary>
    private sealed record Value(double Number, bool IsPerHour = false, Lifetime? Lifetime = null);
}
