using System.Text.Json;
using SelMaint.Contracts.Facts;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Facts;

/// <summary>
/// Reads a valid fact of the usual shape in one pass, allocating only the fact. It declines everything else, which
/// <see cref="FactJson"/> then reads or explains.
/// </summary>
internal sealed class PlainFactJson(TimeText times, FactReadOptions options)
{
    private readonly TextPool texts = new();
    private readonly char[] letters = new char[256];

    public Fact? TryRead(ReadOnlySpan<byte> json)
    {
        try
        {
            var reader = new Utf8JsonReader(json);
            return
                reader.Read()
                && reader.TokenType == JsonTokenType.StartObject
                && ReadFields(ref reader) is { } fact
                && !reader.Read()
                && FactRules.FaultIn(fact, options) is null
                ? fact
                : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static bool TryNumber(ref Utf8JsonReader reader, ref double? field)
    {
        var isFirst = field is null;
        field =
            reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number) && double.IsFinite(number)
                ? number + 0
                : null;
        return isFirst && field is not null;
    }

    private Fact? ReadFields(ref Utf8JsonReader reader)
    {
        string? asset = null,
            kind = null,
            component = null,
            sensor = null,
            action = null,
            mission = null;
        double? meter = null,
            value = null;
        DateTimeOffset? time = null;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.ValueSpan;
            var isRead =
                reader.Read()
                && name switch
                {
                    _ when name.SequenceEqual("asset"u8) => TryText(ref reader, ref asset),
                    _ when name.SequenceEqual("time"u8) => TryTime(ref reader, ref time),
                    _ when name.SequenceEqual("kind"u8) => TryText(ref reader, ref kind),
                    _ when name.SequenceEqual("meter"u8) => TryNumber(ref reader, ref meter),
                    _ when name.SequenceEqual("component"u8) => TryText(ref reader, ref component),
                    _ when name.SequenceEqual("sensor"u8) => TryText(ref reader, ref sensor),
                    _ when name.SequenceEqual("value"u8) => TryNumber(ref reader, ref value),
                    _ when name.SequenceEqual("action"u8) => TryText(ref reader, ref action),
                    _ when name.SequenceEqual("mission"u8) => TryText(ref reader, ref mission),
                    _ => false,
                };
            if (!isRead)
            {
                return null;
            }
        }

        var known = Array.IndexOf(FactRules.KindNames, kind);
        return asset is not null && time is not null && known >= 0
            ? new Fact(asset, time.Value, (FactKind)known)
            {
                Meter = meter,
                Component = component,
                Sensor = sensor,
                Value = value,
                Action = action,
                Mission = mission,
            }
            : null;
    }

    private bool TryText(ref Utf8JsonReader reader, ref string? field)
    {
        var isFirst = field is null;
        field = Letters(ref reader) is { IsEmpty: false } text ? texts.Get(text) : null;
        return isFirst && field is not null;
    }

    private bool TryTime(ref Utf8JsonReader reader, ref DateTimeOffset? field)
    {
        var isFirst = field is null;
        field = times.Read(Letters(ref reader), out var time) is null ? time : null;
        return isFirst && field is not null;
    }

    private ReadOnlySpan<char> Letters(scoped ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.String && reader.ValueSpan.Length <= letters.Length
            ? letters.AsSpan(0, reader.CopyString(letters))
            : [];
}
