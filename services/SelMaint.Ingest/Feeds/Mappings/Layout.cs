using System.Collections.Concurrent;
using SelMaint.Contracts.Api;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Mappings;

/// <summary>One way in which a record holds readings. A product that has several ways has a layout for each.</summary>
/// <param name="fields">It has a value.</param>
internal sealed class Layout(PayloadMapping fields)
{
    private readonly ConcurrentDictionary<string, MappingPath> paths = [];

    public PayloadMapping Fields => fields;

    public MappingPath Value => PathOf(fields.Value)!;

    public IReadOnlyList<NamePattern> Names { get; } = [.. (fields.Names ?? []).Select(NamePattern.ForTags)];

    /// <summary>Null if the setting is no path.</summary>
    public MappingPath? PathOf(string? setting) =>
        setting is not null && MappingPath.IsPath(setting) ? paths.GetOrAdd(setting, text => new(text)) : null;

    /// <summary>This layout with whatever the user's mapping gives in place of its own.</summary>
    public Layout Under(PayloadMapping given) =>
        new(
            given with
            {
                Value = given.Value ?? fields.Value,
                Time = given.Time ?? fields.Time,
                Asset = given.Asset ?? fields.Asset,
                Component = given.Component ?? fields.Component,
                Sensor = given.Sensor ?? fields.Sensor,
                Name = given.Name ?? fields.Name,
                Names = given.Names ?? fields.Names,
                Quality = given.Quality ?? fields.Quality,
                Unit = given.Unit ?? fields.Unit,
            }
        );
}
