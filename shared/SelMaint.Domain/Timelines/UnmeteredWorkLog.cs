using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Timelines;

/// <summary>Work without a reading, in a design that takes it to be done at the reading before.</summary>
/// <param name="Gap">How far the meter had risen by the reading after it. Null until there is one.</param>
public sealed record UnmeteredWork(DateTimeOffset Time, double? Gap = null);

/// <summary>Finds the components whose age is uncertain, because their work lies between distant readings.</summary>
internal sealed class UnmeteredWorkLog
{
    // An error of this share of a mean life changes a wearing hazard by about a tenth.
    private const double ShareOfLife = 0.05;

    private readonly Design design;
    private readonly Dictionary<string, UnmeteredWork> uncertain;
    private readonly HashSet<string> awaitingReading;

    public UnmeteredWorkLog(Design design, Dictionary<string, UnmeteredWork>? start)
    {
        this.design = design;
        uncertain = start is null || design.Definition.Usage is not null ? [] : new(start);
        awaitingReading = [.. uncertain.Where(each => each.Value.Gap is null).Select(each => each.Key)];
    }

    public IEnumerable<KeyValuePair<string, UnmeteredWork>> Uncertain =>
        uncertain.Where(each => each.Value.Gap is not null).OrderBy(each => each.Key, StringComparer.Ordinal);

    public Dictionary<string, UnmeteredWork>? Copy() => uncertain.Count == 0 ? null : new(uncertain);

    public void Worked(MaintenanceDone work, int position, bool hasReading)
    {
        var effect = design.TypeAt(position).FindAction(work.Action, working: true)!.Effect;
        if (effect.Renews)
        {
            uncertain.Remove(work.Component);
            awaitingReading.Remove(work.Component);
        }

        var changesAge = effect.Renews || effect.AgeFactor.Any(factor => factor < 1);
        var isPlaced = hasReading || design.Definition.Usage is not null;
        if (changesAge && !isPlaced && uncertain.TryAdd(work.Component, new UnmeteredWork(work.Time)))
        {
            awaitingReading.Add(work.Component);
        }
    }

    /// <param name="rise">Since the reading before.</param>
    public void Read(double rise)
    {
        foreach (var component in awaitingReading)
        {
            if (design.TryFind(component, out var position) && rise > ShareOfLife * design.MeanLifeAt(position))
            {
                uncertain[component] = uncertain[component] with { Gap = rise };
            }
            else
            {
                uncertain.Remove(component);
            }
        }

        awaitingReading.Clear();
    }
}
