using SelMaint.Contracts.Problems;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Domain.Histories;

/// <summary>Writes down what happened to one component, as the fitter reads it.</summary>
/// <param name="usage">The asset's usage at which the component is in the state <paramref name="start"/>.</param>
internal sealed class HistoryWriter(ComponentType type, ComponentState start, double usage)
{
    private readonly List<HistoryEvent> events = [];
    private bool working = start.Working;

    public int Length => events.Count;

    /// <summary>
    /// Takes up a component at a checkpoint, with the samples in force there. Its age is then a left truncation.
    /// </summary>
    public static HistoryWriter From(ComponentType type, TrackedComponent tracked)
    {
        var writer = new HistoryWriter(type, tracked.State, tracked.AtUsage);
        foreach (var sample in tracked.Samples)
        {
            writer.Sample(sample.Sensor, sample.Value, tracked.AtUsage);
        }

        return writer;
    }

    /// <summary>
    /// Adds a cycle, or the first part of one, that lies before the usage at which this writer stands.
    /// </summary>
    public void AddEarlier(double run, bool failed, string? action)
    {
        events.Add(HistoryEvent.Run(run));
        if (failed)
        {
            Fail();
        }

        if (action is not null)
        {
            Maintain(action);
        }
    }

    public void Add(IEnumerable<ComponentEvent> happenings)
    {
        foreach (var (at, fact) in happenings)
        {
            switch (fact)
            {
                case SensorReading reading:
                    Sample(reading.Sensor, reading.Value, at.Usage);
                    break;
                case ComponentFailure:
                    RunTo(at.Usage);
                    Fail();
                    break;
                case MaintenanceDone work:
                    RunTo(at.Usage);
                    Maintain(work.Action);
                    break;
            }
        }
    }

    public History EndAt(double finalUsage)
    {
        RunTo(finalUsage);
        return new History(events) { Start = start };
    }

    private void RunTo(double reached)
    {
        if (reached > usage)
        {
            events.Add(HistoryEvent.Run(reached - usage));
            usage = reached;
        }
    }

    private void Sample(string sensor, double value, double atUsage)
    {
        var covariate = type.CovariateOf(sensor);
        if (covariate >= 0)
        {
            RunTo(atUsage);
            events.Add(HistoryEvent.Sample(type.Covariates[covariate].Sensor, value));
        }
    }

    private void Fail()
    {
        events.Add(HistoryEvent.Failure);
        working = false;
    }

    private void Maintain(string action)
    {
        events.Add(HistoryEvent.Maintain(type.NameInHistories(type.FindAction(action, working)!)));
        working = true;
    }
}
