namespace SelMaint.Ingest.Units;

internal enum Quantity
{
    Time,
    Length,
    Count,
    Temperature,
    Pressure,
    Speed,
    Acceleration,
    Frequency,
    Share,
    Voltage,
    Current,
    Power,
    Energy,
    Volume,
    Flow,
    Mass,
    Force,
}

/// <summary>
/// A unit that can be converted: those of SenML (RFC 8428 and 8798) that machinery has, and their everyday spellings.
/// Each quantity has a base in which the sizes are exact decimals, so that 363,600 s is 101 h to the last digit.
/// </summary>
/// <param name="Zero">How far its zero lies above the base's, in itself.</param>
internal sealed record Unit(Quantity Quantity, decimal Size, decimal Zero = 0)
{
    /// <summary>Beyond this a conversion could overflow a decimal.</summary>
    public const double LargestValue = 1e18;

    private static readonly Dictionary<string, Unit> Known = Index([
        (new(Quantity.Time, 0.001m), "ms, milliseconds"),
        (new(Quantity.Time, 1), "s, sec, secs, second, seconds"),
        (new(Quantity.Time, 60), "min, mins, minute, minutes"),
        (new(Quantity.Time, 3_600), "h, H, hr, hrs, hour, hours, engine hours, operating hours, running hours"),
        (new(Quantity.Time, 86_400), "d, day, days"),
        (new(Quantity.Length, 0.000_001m), "um, µm, μm"),
        (new(Quantity.Length, 0.000_025_4m), "mil, mils"),
        (new(Quantity.Length, 0.001m), "mm"),
        (new(Quantity.Length, 0.01m), "cm"),
        (new(Quantity.Length, 0.0254m), "in, inch, inches"),
        (new(Quantity.Length, 0.3048m), "ft, feet"),
        (new(Quantity.Length, 1), "m, metres, meters"),
        (new(Quantity.Length, 1_000), "km, KM, kilometres, kilometers"),
        (new(Quantity.Length, 1_609.344m), "mi, mile, miles"),
        (new(Quantity.Length, 1_852), "nmi, NM, nautical miles"),
        (new(Quantity.Count, 1), "count, counts, cycle, cycles"),
        (new(Quantity.Temperature, 1.8m), "K, kelvin"),
        (new(Quantity.Temperature, 1.8m, 273.15m), "Cel, C, °C, ℃, degC, celsius"),
        (new(Quantity.Temperature, 1, 459.67m), "F, °F, ℉, degF, fahrenheit"),
        (new(Quantity.Pressure, 1), "Pa"),
        (new(Quantity.Pressure, 100), "hPa, mbar"),
        (new(Quantity.Pressure, 1_000), "kPa"),
        (new(Quantity.Pressure, 6_894.757_293_168m), "psi"),
        (new(Quantity.Pressure, 100_000), "bar"),
        (new(Quantity.Pressure, 1_000_000), "MPa"),
        (new(Quantity.Speed, 3.6m), "mm/s"),
        (new(Quantity.Speed, 91.44m), "in/s, ips"),
        (new(Quantity.Speed, 1_000), "km/h, kph"),
        (new(Quantity.Speed, 1_609.344m), "mph"),
        (new(Quantity.Speed, 1_852), "kn, kt, knots"),
        (new(Quantity.Speed, 3_600), "m/s"),
        (new(Quantity.Acceleration, 1), "m/s2, m/s², m/s^2"),
        (new(Quantity.Acceleration, 9.80665m), "gn"),
        (new(Quantity.Frequency, 1), "rpm, 1/min, r/min"),
        (new(Quantity.Frequency, 60), "Hz, 1/s"),
        (new(Quantity.Frequency, 60_000), "kHz"),
        (new(Quantity.Share, 0.000_001m), "ppm"),
        (new(Quantity.Share, 0.01m), "/100, percent, %"),
        (new(Quantity.Share, 1), "/, ratio"),
        (new(Quantity.Voltage, 0.001m), "mV"),
        (new(Quantity.Voltage, 1), "V, volts"),
        (new(Quantity.Voltage, 1_000), "kV"),
        (new(Quantity.Current, 0.001m), "mA"),
        (new(Quantity.Current, 1), "A, amps"),
        (new(Quantity.Power, 1), "W"),
        (new(Quantity.Power, 1_000), "kW"),
        (new(Quantity.Power, 1_000_000), "MW"),
        (new(Quantity.Energy, 1), "J"),
        (new(Quantity.Energy, 3_600), "Wh"),
        (new(Quantity.Energy, 3_600_000), "kWh"),
        (new(Quantity.Energy, 3_600_000_000), "MWh"),
        (new(Quantity.Volume, 1), "l, L, litres, liters"),
        (new(Quantity.Volume, 1_000), "m3, m³"),
        (new(Quantity.Flow, 1), "l/h, L/h"),
        (new(Quantity.Flow, 60), "l/min, L/min"),
        (new(Quantity.Flow, 1_000), "m3/h, m³/h"),
        (new(Quantity.Flow, 3_600), "l/s, L/s"),
        (new(Quantity.Flow, 3_600_000), "m3/s, m³/s"),
        (new(Quantity.Mass, 0.453_592_37m), "lb"),
        (new(Quantity.Mass, 1), "kg"),
        (new(Quantity.Mass, 1_000), "t, tonnes"),
        (new(Quantity.Force, 1), "N"),
        (new(Quantity.Force, 1_000), "kN"),
    ]);

    /// <summary>Null if it is not known. Letter case counts in a symbol, as in mW and MW, but not in a word.</summary>
    public static Unit? Named(string name) =>
        Known.GetValueOrDefault(name) ?? (name.Length > 2 ? Known.GetValueOrDefault(name.ToLowerInvariant()) : null);

    /// <summary>Whether the two names are known to be the same unit.</summary>
    public static bool AreSame(string one, string other) =>
        one == other || (Named(one) is { } unit && unit == Named(other));

    public double Convert(double value, Unit to) => (double)((((decimal)value + Zero) * Size / to.Size) - to.Zero);

    private static Dictionary<string, Unit> Index((Unit Unit, string Names)[] units) =>
        units
            .SelectMany(each => each.Names.Split(", "), (each, name) => (Name: name, each.Unit))
            .ToDictionary(each => each.Name, each => each.Unit);
}
