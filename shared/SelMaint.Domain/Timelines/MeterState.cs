namespace SelMaint.Domain.Timelines;

/// <summary>An asset's meter.</summary>
/// <param name="Reading">The highest reading of the meter now fitted.</param>
/// <param name="Usage">Since registration, across any change of meter.</param>
/// <param name="FittedAtReading">
/// With <paramref name="FittedAtUsage"/>, where this meter began. Measured from there, no rounding adds up.
/// </param>
public sealed record MeterState(double Reading, double Usage, double FittedAtReading, double FittedAtUsage)
{
    internal static MeterState Fitted(double reading, double usage) => new(reading, usage, reading, usage);

    internal MeterState RisenTo(double reading) =>
        this with
        {
            Reading = reading,
            Usage = FittedAtUsage + (reading - FittedAtReading),
        };
}
