using System.Collections.Concurrent;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Domain.Designs;

/// <summary>
/// One version of a design, shared by all its assets. Users write it as a problem file, but it poses no problem until
/// <see cref="ProblemFor"/> joins it with an asset's state.
/// </summary>
public sealed class Design(string id, long version, Problem definition)
{
    private readonly Dictionary<string, int> positions = definition
        .Components.Index()
        .ToDictionary(each => each.Item.Id, each => each.Index);

    private readonly ComponentType[] typeAt =
    [
        .. definition.Components.Select(component => definition.Types[component.Type]),
    ];

    private readonly ILookup<string, int> weighing = definition
        .Components.Index()
        .SelectMany(
            each => definition.Types[each.Item.Type].Covariates,
            (each, covariate) => (covariate.Sensor, each.Index)
        )
        .DistinctBy(each => (each.Sensor.ToUpperInvariant(), each.Index))
        .ToLookup(each => each.Sensor, each => each.Index, StringComparer.OrdinalIgnoreCase);

    private readonly ConcurrentDictionary<string, double> meanLives = new();

    public string Id => id;

    public long Version => version;

    /// <summary>As it is stored and shown.</summary>
    public Problem Definition => definition;

    /// <summary>Each in the state in which a new asset starts.</summary>
    public IReadOnlyList<Component> Components => definition.Components;

    public IReadOnlyDictionary<string, ComponentType> Types => definition.Types;

    /// <summary>Whether time alone changes its assets. They then need the time at which they started.</summary>
    public bool FollowsClock { get; } =
        definition.Usage?.Source == UsageSource.Calendar
        || definition.BreakEveryDays is not null
        || definition.Types.Values.Any(type => type.Limits.Any(limit => limit.Days is not null));

    public bool CountsCalendar => definition.Usage?.Source == UsageSource.Calendar;

    /// <summary>Whether work between two readings takes the reading interpolated in time.</summary>
    internal bool Interpolates => definition.Usage?.Source == UsageSource.Meter;

    internal bool HasLimits { get; } = definition.Types.Values.Any(type => type.Limits.Count > 0);

    internal double LongestMission { get; } = definition.Mission.Duration.Longest();

    /// <summary>From one break to the next.</summary>
    internal double MissionDays =>
        definition.Mission.Days > 0 ? definition.Mission.Days : definition.BreakEveryDays ?? 0;

    /// <summary>
    /// Whether a threshold is still being worked out. The version that has it will recompute the assets.
    /// </summary>
    internal bool AwaitsThresholds { get; } = definition.Types.Values.Any(type => type.AwaitsThreshold());

    /// <summary>Whether plans depend on such a threshold, and so must wait for it.</summary>
    internal bool HoldsPlans { get; } =
        definition.Types.Values.Any(type => type.AwaitsThreshold() && type.Policy!.Enforce);

    /// <summary>
    /// What a new asset's break would pose, if the planner has to learn this version before it can plan; else null.
    /// </summary>
    public Problem? ToLearn() => definition.Horizon.LooksAhead && !HoldsPlans ? ProblemFor(Components) : null;

    public bool TryFind(string component, out int position) => positions.TryGetValue(component, out position);

    public ComponentType TypeAt(int position) => typeAt[position];

    /// <summary>The solver's input for a break at which the components are in these states.</summary>
    internal Problem ProblemFor(IReadOnlyList<Component> components, NextMission? next = null)
    {
        var problem = definition with { Components = components, Assumed = null };
        problem = next?.ApplyTo(problem) ?? problem;
        return problem is { Mission.Days: 0, BreakEveryDays: { } days }
            ? problem with
            {
                Mission = problem.Mission with { Days = days },
            }
            : problem;
    }

    /// <summary>The positions of the components whose type weighs this sensor.</summary>
    internal IEnumerable<int> Weighing(string sensor) => weighing[sensor];

    /// <summary>Of a new component. Infinite for one that does not wear.</summary>
    internal double MeanLifeAt(int position) =>
        meanLives.GetOrAdd(definition.Components[position].Type, type =>
            definition.Types[type].Lifetime is PerMissionLifetime
                ? double.PositiveInfinity
                : definition.Types[type].Lifetime.MeanResidualLife(0, 1)
        );

    /// <summary>A usage with its unit, for people.</summary>
    internal string InWords(double usage) => $"{Amounts.InWords(usage)} {definition.Usage?.Unit}".TrimEnd();

    internal bool Allows(NextMission next)
    {
        try
        {
            next.ApplyTo(definition);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    internal bool AwaitsThresholdOf(string component) =>
        AwaitsThresholds && TryFind(component, out var position) && TypeAt(position).AwaitsThreshold();
}
