using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Mappings;

/// <summary>
/// Reads a message as a mapping describes it. The message is cut into records (the items of a list, or of a product's
/// batch), and each value that a layout selects in a record is a reading. A message in which nothing is found is
/// refused, so that a mapping that does not fit is noticed.
/// </summary>
internal sealed class MappedReadings
{
    private readonly Preset preset;
    private readonly Renaming renaming;
    private readonly List<Layout> layouts;
    private readonly MappingPath? batch;
    private readonly bool takesWholeList;

    /// <param name="plain">For a mapping that has neither a preset nor a value.</param>
    public MappedReadings(PayloadMapping mapping, Preset plain)
    {
        preset =
            mapping.Preset is { } named ? Presets.Of(named)
            : mapping.Value is null ? plain
            : new Preset(mapping);
        renaming = new Renaming(mapping);
        var usual = preset.Layouts.Take(mapping.Value is null ? int.MaxValue : 1);
        layouts = [.. usual.Select(fields => new Layout(fields).Under(mapping))];
        batch = preset.Batch is null ? null : new(preset.Batch);
        takesWholeList = mapping.Value is not null && layouts[0].Value.StartsAtList;
    }

    public void Read(JsonInput message, ReadingSource topic, PayloadFindings found)
    {
        var hasReading = false;
        foreach (var record in RecordsIn(message))
        {
            hasReading |= ReadRecord(record, topic, found);
        }

        if (!hasReading && !preset.MayHoldNoNumber)
        {
            throw NothingIn(message);
        }
    }

    private IEnumerable<MessagePart> RecordsIn(JsonInput message)
    {
        var items = message.Kind == JsonValueKind.Array && !takesWholeList ? message.Items() : [message];
        return items
            .Select(item => new MessagePart(item))
            .SelectMany(whole =>
                batch is not null && whole.Select(batch.Query) is [_, ..] records
                    ? records.Select(record => new MessagePart(record.Input))
                    : [whole]
            );
    }

    private bool ReadRecord(MessagePart record, ReadingSource topic, PayloadFindings found)
    {
        var hasReading = false;
        var taken = new HashSet<MessagePart>();
        foreach (var layout in layouts)
        {
            var values = record.Select(layout.Value.Query).FindAll(value => !taken.Contains(value));
            var readings = values.Count > 0 ? new RecordReadings(record, layout, preset, renaming, topic, found) : null;
            foreach (var value in values.Where(taken.Add))
            {
                hasReading |= readings!.Read(value);
                taken.UnionWith(value.Ancestors);
            }
        }

        return taken.Count > 0 ? hasReading : throw NothingIn(record.Input);
    }

    private InputException NothingIn(JsonInput input) =>
        input.Error(
            preset == Presets.SensorsByName
                ? "holds no reading; give the feed a mapping, or ignore the topic"
                : $"holds no number at {layouts[0].Fields.Value}, where the mapping looks for the value"
        );
}
