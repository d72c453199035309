namespace SelMaint.Domain.Tests.Assets;

/// <summary>
/// One pump of the station, worked out reading by reading from a clean history, sharing nothing with the rules.
/// </summary>
internal sealed class PlainPump
{
    private static readonly double[] ServiceAgeFactors = [0.1, 0.2, 0.3];

    private double ageAfterMaintenance;
    private bool alerted;

    public PlainPump(string id, IEnumerable<Fact> history)
    {
        var meter = 0.0;
        foreach (var instant in history.GroupBy(fact => fact.Time))
        {
            var reading = Math.Max(meter, instant.Max(fact => fact.Meter) ?? 0);
            Run(reading - meter, reading);
            meter = reading;
            foreach (var fact in instant.Where(fact => fact.Component == id))
            {
                ConditionFactor = fact.Value is { } value ? Math.Exp(0.5 * (value - 2)) : ConditionFactor;
                Working &= fact.Kind != FactKind.Failure;
                if (fact.Action is { } action)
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

        var baseline = Math.Pow((Age + usage) / 900, 2.4) - Math.Pow(Age / 900, 2.4);
        CycleReliability *= Math.Exp(-HazardFactor * ConditionFactor * baseline);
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
                Cycle = 0;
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

        Cycle++;
        ageAfterMaintenance = Age;
        Working = true;
        CycleReliability = 1;
        alerted = false;
        ConditionFactor = action == "repair" ? ConditionFactor : 1;
    }
}
