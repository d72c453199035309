using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Mappings;

/// <summary>
/// The part of a mapping that holds for every payload, a bare number too: our ids for theirs, the constants, the units,
/// and what to ignore.
/// </summary>
internal sealed class Renaming(PayloadMapping mapping)
{
    public const string Meter = "meter";

    private readonly List<NamePattern> ignored = [.. (mapping.Ignore ?? []).Select(NamePattern.ForTags)];

    public bool Ignores(string? name) => name is not null && ignored.Exists(pattern => pattern.Match(name) is not null);

    /// <summary>The topic, with the mapping's constants where it leaves a part open.</summary>
    public ReadingSource Complete(ReadingSource topic) =>
        topic with
        {
            Asset = topic.Asset ?? Constant(mapping.Asset),
            Component = topic.IsMeter ? null : topic.Component ?? Constant(mapping.Component),
            Sensor = topic.IsMeter ? null : topic.Sensor ?? Constant(mapping.Sensor),
        };

    /// <param name="tag">The whole name that the sensor is part of.</param>
    public ReadingSource Ours(ReadingSource theirs, string? tag = null) =>
        theirs with
        {
            Asset = Find(mapping.Assets, theirs.Asset) ?? theirs.Asset,
            Component = Find(mapping.Components, theirs.Component) ?? theirs.Component,
            Sensor = Find(mapping.Sensors, tag) ?? Find(mapping.Sensors, theirs.Sensor) ?? theirs.Sensor,
        };

    public string? UnitOf(ReadingSource ours) => Find(mapping.Units, ours.Sensor ?? Meter) ?? Constant(mapping.Unit);

    /// <summary>For a fact that was read without the mapping's paths. Null if it is to be ignored.</summary>
    public StatedFact? Apply(StatedFact stated)
    {
        var theirs = stated.Fact;
        var ours = Ours(new ReadingSource(theirs.Asset, theirs.Component, theirs.Sensor));
        var fact = theirs with { Asset = ours.Asset!, Component = ours.Component, Sensor = ours.Sensor };
        if (ours.Sensor == Meter && theirs.Sensor != Meter)
        {
            fact = fact with
            {
                Kind = FactKind.Meter,
                Meter = fact.Value,
                Value = null,
                Component = null,
                Sensor = null,
            };
        }

        var isReading = fact.Kind is FactKind.Sensor or FactKind.Meter;
        return Ignores(theirs.Sensor) ? null : new StatedFact(fact, isReading ? stated.Unit ?? UnitOf(ours) : null);
    }

    private static string? Constant(string? setting) =>
        setting is null or "" || MappingPath.IsPath(setting) ? null : setting;

    private static string? Find(IReadOnlyDictionary<string, string>? ids, string? theirs) =>
        theirs is null ? null : ids?.GetValueOrDefault(theirs);
}
