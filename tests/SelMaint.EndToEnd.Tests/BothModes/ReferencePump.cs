namespace SelMaint.EndToEnd.Tests.BothModes;

/// <summary>
/// One pump of the station, worked out reading by reading from a clean history, sharing nothing with the fleet.
/// </summary>
internal sealed class ReferencePump
{
    private static readonly double[] ServiceAgeFactors = [0.1, 0.2, 0.3];

    private double ageAfterMaintenance;
    private bool alerted;

    public ReferencePump(string id, IEnumerable<JsonObject> history)
    {
        var meter = 0.0;
        foreach (var instant in history.GroupBy(fact => (string?)fact["time"]))
        {
            var reading = Math.Max(meter, instant.Max(fact => (double?)fact["meter"]) ?? 0);
            Run(reading - meter, reading);
            meter = reading;
            foreach (var fact in instant.Where(fact => (string?)fact["component"] == id))
            {
                ConditionFactor = fact["value"] is { } value ? Math.Exp(0.5 * ((double)value - 2)) : ConditionFactor;
                Working &= (string?)fact["kind"] != "failure";
                if ((string?)fact["action"] is { } action)
                {
                    Maintain(action);
                }
            }
        }
    }

    public double Age { get; private set; }

    public bool Working { get; private set; } = true;

    public double HazardFactor { get; private set; } = 1;

    public double ConditionFactor { get; private set; } = 1;

    public int Cycle { get; private set; } = 1;

    public double CycleReliability { get; private set; } = 1;

    public List<double> AlertMeters { get; } = [];

    private void Run(double usage, double reading)
    {
        if (!Working)
        {
            return;
        }

        CycleReliability *= Math.Exp(
            -HazardFactor * ConditionFactor * (Math.Pow((Age + usage) / 900, 2.4) - Math.Pow(Age / 900, 2.4))
        );
        Age += usage;
        if (!alerted && CycleReliability <= 0.85)
        {
            alerted = true;
            AlertMeters.Add(reading);
        }
    }

    private void Maintain(string action)
    {
        switch (action)
        {
            case "replace":
                Age = 0;
                HazardFactor = 1;
                break;
            case "service":
                Age = ageAfterMaintenance + (ServiceAgeFactors[Math.Min(Cycle, 3) - 1] * (Age - ageAfterMaintenance));
                HazardFactor *= 1.08;
                break;
            case "overhaul":
                Age *= 0.3;
                HazardFactor *= 1.03;
                break;
        }

        Cycle = action == "replace" ? 1 : Cycle + 1;
        ageAfterMaintenance = Age;
        Working = true;
        CycleReliability = 1;
        alerted = false;
        ConditionFactor = action == "repair" ? ConditionFactor : 1;
    }
}
