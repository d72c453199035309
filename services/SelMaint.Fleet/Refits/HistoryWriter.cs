using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Components;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Maintenance;
using ComponentHistory = SelMaint.Reliability.Fitting.Histories.History;

namespace SelMaint.Fleet.Refits;

/// <summary>Writes down what one component lived through, as the fitter reads it.</summary>
/// <param name="usage">The asset's usage at which the component is in the state <paramref name="start"/>.</param>
internal sealed class HistoryWriter(ComponentType type, ComponentState start, double usage)
{
    private readonly List<HistoryEvent> events = [];
    private bool working = start.Working;

    public int Length => events.Count;

    /// <summary>
    /// An action's name in histories: its id, with its state if the id stands twice and so for two effects.
    /// </summary>
    public static string NameOf(ComponentType type, MaintenanceAction action) =>
        type.Actions.Count(other => other.Id == action.Id) == 1
            ? action.Id
            : $"{action.Id}[{(action.On == ActionTarget.Failed ? "failed" : "working")}]";

    /// <summary>
    /// Takes up a component at a checkpoint, with the samples in force there. Its age is then a left truncation.
    /// </summary>
    public static HistoryWriter From(ComponentType type, ComponentTrack track)
    {
        var writer = new HistoryWriter(type, track.State, track.AtUsage);
        foreach (var sample in track.Samples)
        {
            writer.Sample(sample.Sensor, sample.Value);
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
        foreach (
            var (at, fact) in happenings.Where(each =>
                each.Fact.Kind != FactKind.Sensor || ComponentLife.CovariateOf(type, each.Fact.Sensor!) >= 0
            )
        )
        {
            RunTo(at.Usage);
            switch (fact.Kind)
            {
                case FactKind.Sensor:
                    Sample(fact.Sensor!, fact.Value!.Value);
                    break;
                case FactKind.Failure:
                    Fail();
                    break;
                case FactKind.Maintenance:
                    Maintain(fact.Action!);
                    break;
            }
        }
    }

    public ComponentHistory EndAt(double finalUsage)
    {
        RunTo(finalUsage);
        return new ComponentHistory(events) { Start = start };
    }

    private void RunTo(double reached)
    {
        if (reached > usage)
        {
            events.Add(HistoryEvent.Run(reached - usage));
            usage = reached;
        }
    }

    private void Sample(string sensor, double value)
    {
        if (ComponentLife.CovariateOf(type, sensor) is >= 0 and var covariate)
        {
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
        events.Add(HistoryEvent.Maintain(NameOf(type, ComponentLife.ActionOf(type, action, working)!)));
        working = true;
    }
}
