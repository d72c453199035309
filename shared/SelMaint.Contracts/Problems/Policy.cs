using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems;

/// <summary>When a component is due for maintenance.</summary>
/// <param name="Threshold">An alert is raised once the reliability over the current cycle has fallen to this.</param>
/// <param name="Cycles">From this cycle on the alert recommends replacement; never, if null.</param>
/// <param name="Enforce">Whether a plan must give a component with an open alert at least the recommended action.</param>
public sealed record Policy(double Threshold, int? Cycles = null, bool Enforce = false)
{
    internal static Policy Read(JsonInput input)
    {
        input.WithFields("threshold", "cycles", "enforce");
        return new Policy(
            input.Required("threshold").Number(NumberRange.BetweenZeroAndOne),
            input.Optional("cycles")?.Integer(1),
            input.Optional("enforce")?.Boolean() ?? false);
    }

    internal void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("threshold", Threshold);
        if (Cycles is { } cycles)
        {
            json.WriteNumber("cycles", cycles);
        }

        if (Enforce)
        {
            json.WriteBoolean("enforce", true);
        }

        json.WriteEndObject();
    }
}
