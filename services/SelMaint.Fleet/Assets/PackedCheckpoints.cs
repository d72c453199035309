using System.IO.Compression;
using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Fleet.Assets;

/// <summary>Checkpoints as they are stored: gzipped JSON.</summary>
internal static class PackedCheckpoints
{
    public static Checkpoint Unpack(byte[] packed)
    {
        using var json = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<Checkpoint>(json, ContractJson.Options)
            ?? throw new JsonException("A stored checkpoint is null.");
    }

    public static byte[] Pack(this Checkpoint checkpoint)
    {
        using var packed = new MemoryStream();
        using (var json = new GZipStream(packed, CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(json, checkpoint, ContractJson.Options);
        }

        return packed.ToArray();
    }
}
