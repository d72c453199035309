using System.IO.Compression;
using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Fleet.Components;

namespace SelMaint.Fleet.History;

/// <summary>An asset's state with every fact before <paramref name="Time"/> applied and no other.</summary>
/// <param name="Components">
/// By id, so that a checkpoint that has outlived its facts still serves under a later design.
/// </param>
internal sealed record Checkpoint(DateTimeOffset Time, MeterState Meter, Dictionary<string, ComponentTrack> Components)
{
    public static Checkpoint Unpack(byte[] packed)
    {
        using var json = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<Checkpoint>(json, ContractJson.Options)
            ?? throw new JsonException("A stored checkpoint is null.");
    }

    public byte[] Pack()
    {
        using var packed = new MemoryStream();
        using (var json = new GZipStream(packed, CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(json, this, ContractJson.Options);
        }

        return packed.ToArray();
    }
}
