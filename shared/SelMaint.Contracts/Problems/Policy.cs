using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems;

/// <summary>When a component is due for maintenance.</summary>
/// <param name="Threshold">
/// An alert is raised once the reliability over the current cycle has fallen to this. Only under <see cref="Optimise"/>
/// can it be null, while it has not been worked out, or 0, for running to failure.
/// </param>
/// <param name="Cycles">From this cycle on the alert recommends replacement; never, if null.</param>
/// <param name="Enforce">
/// Whether a plan must give a component with an open alert at least the recommended action.
/// </param>
public sealed record Policy(double? Threshold, int? Cycles = null, bool Enforce = false)
{
    private static readonly NumberRange WorkedOutThreshold = new("at least 0 and less than 1", value =>
        value is >= 0 and < 1
    );

    /// <summary>If given, the threshold and cycles are not chosen but worked out from this.</summary>
    public PolicyGoal? Optimise { get; init; }

    /// <param name="type">The type that it belongs to, as far as that has been read.</param>
    internal static Policy Read(JsonInput input, ComponentType type)
    {
        input.WithFields("threshold", "cycles", "enforce", "optimise");
        var goal = input.Optional("optimise") is { } optimise ? PolicyGoal.Read(optimise, type) : null;
        var threshold = goal is null
            ? input.Required("threshold").Number(NumberRange.BetweenZeroAndOne)
            : input.Optional("threshold")?.Number(WorkedOutThreshold);
        if (threshold is null && input.Optional("cycles") is { } held)
        {
            throw held.Error("is worked out together with the threshold; to limit it, give optimise.maxCycles");
        }

        return new Policy(
            threshold,
            input.Optional("cycles")?.WholeNumber(1),
            input.Optional("enforce")?.Boolean() ?? false
        )
        {
            Optimise = goal,
        };
    }

    internal void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        if (Threshold is { } threshold)
        {
            json.WriteNumber("threshold", threshold);
        }

        if (Cycles is { } cycles)
        {
            json.WriteNumber("cycles", cycles);
        }

        if (Enforce)
        {
            json.WriteBoolean("enforce", true);
        }

        if (Optimise is not null)
        {
            json.WritePropertyName("optimise");
            Optimise.Write(json);
        }

        json.WriteEndObject();
    }
}
