using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Domain.Histories;

/// <summary>
/// Writes down what happened to one component, as the fitter reads it. A used part begins a history of its own, from
/// the age that it came with. Inspections, and samples that cannot be true, are left out.
/// </summary>
/// <param name="usage">The asset's usage at which the component is in the state <paramref name="start"/>.</param>
internal sealed class HistoryWriter(ComponentType type, ComponentState start, double usage)
{
    private readonly List<History> finished = [];
    private List<HistoryEvent> events = [];
    private int finishedLength;
    private bool working = start.Working;

    public int Length => events.Count + finishedLength;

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
    public void AddEarlier(double run, bool failed, string? action, PartState? fitted = null)
    {
        events.Add(HistoryEvent.Run(run));
        if (failed)
        {
            Fail();
        }

        if (action is not null)
        {
            Maintain(action, fitted);
        }
    }

    public void Add(IEnumerable<ComponentEvent> happenings)
    {
        foreach (var (at, fact, _) in happenings.Where(each => !each.IsOutOfRange))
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
                case MaintenanceDone work when !type.FindAction(work.Action, working)!.Inspection:
                    RunTo(at.Usage);
                    Maintain(work.Action, work.Fitted);
                    break;
            }
        }
    }

    public List<History> EndAt(double finalUsage)
    {
        RunTo(finalUsage);
        return [.. finished, new History(events) { Start = start }];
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

    private void Maintain(string id, PartState? fitted)
    {
        var action = type.FindAction(id, working)!;
        working = true;
        if (fitted is null || !action.Effect.Renews)
        {
            events.Add(HistoryEvent.Maintain(type.NameInHistories(action)));
            return;
        }

        finished.Add(new History(events) { Start = start });
        finishedLength += events.Count;
        events = [];
        start = MaintenanceRules.StateOf(fitted);
    }
}
