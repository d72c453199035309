using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace SelMaint.EndToEnd.Tests;

public sealed record Span(string TraceId, string Id, string ParentId, string Name);

/// <summary>A loopback OTLP endpoint that keeps the spans that it is sent.</summary>
public sealed class TraceCollector : IAsyncDisposable
{
    private readonly WebApplication app;

    public TraceCollector()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(ReceiveAsync);
    }

    public ConcurrentQueue<Span> Spans { get; } = new();

    public async Task<string> StartAsync()
    {
        await app.StartAsync();
        return app.Urls.Single();
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    /// <summary>The length-delimited fields of a protobuf message, by their number.</summary>
    private static ILookup<int, byte[]> Fields(byte[] message)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        var fields = new List<(int Number, byte[] Bytes)>();
        while (reader.BaseStream.Position < message.Length)
        {
            var tag = reader.Read7BitEncodedInt();
            var length = (tag & 7) switch
            {
                1 => 8,
                5 => 4,
                2 => reader.Read7BitEncodedInt(),
                _ => 0 * (int)reader.Read7BitEncodedInt64(),
            };
            fields.Add((tag >> 3, reader.ReadBytes(length)));
        }

        return fields.ToLookup(field => field.Number, field => field.Bytes);
    }

    private async Task ReceiveAsync(HttpContext http)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body);
        var resources = http.Request.Path == "/v1/traces" ? Fields(body.ToArray())[1] : [];
        foreach (
            var span in resources
                .SelectMany(resource => Fields(resource)[2])
                .SelectMany(scope => Fields(scope)[2])
                .Select(Fields)
        )
        {
            Spans.Enqueue(
                new Span(Hex(span[1]), Hex(span[2]), Hex(span[4]), Encoding.UTF8.GetString(span[5].Single()))
            );
        }

        static string Hex(IEnumerable<byte[]> field) => Convert.ToHexStringLower(field.SingleOrDefault([]));
    }
}
