using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using SelMaint.Contracts.Input;

namespace SelMaint.Platform.Http;

/// <summary>Reads a request's body whole, decompressed, and refuses it as soon as it passes the limit.</summary>
public static class RequestBody
{
    public const int MaxBytes = 32 * 1024 * 1024;

    /// <summary>A connection may hold this much without asking, and as much again inside the web server.</summary>
    internal const int UnreservedBytes = 64 * 1024;

    // A caller's word on the length reserves no more than this before that many bytes have come.
    private const int FirstReservedBytes = 1024 * 1024;

    // The densest JSON that a reader keeps, a map of short ids, takes about this multiple of its text.
    private const int MemoryPerByteOfJson = 16;

    /// <summary>Receives a body of JSON, and waits for the memory to work on it.</summary>
    public static async Task<ArraySegment<byte>> ReadBodyAsync(this HttpRequest request)
    {
        var body = await request.ReceiveBodyAsync();
        await request.ReserveAsync((long)body.Count * MemoryPerByteOfJson);
        return body;
    }

    /// <summary>Waits for memory, which the request keeps until it has been answered.</summary>
    public static Task ReserveAsync(this HttpRequest request, long bytes) =>
        MemoryOf(request.HttpContext)
            .OpenFor(request.HttpContext)
            .ResizeAsync(bytes, request.HttpContext.RequestAborted);

    /// <summary>Only receives the body. The caller must reserve the memory that reading it takes.</summary>
    public static async Task<ArraySegment<byte>> ReceiveBodyAsync(this HttpRequest request)
    {
        if (request.ContentLength > MaxBytes)
        {
            throw TooLarge();
        }

        await using var decompressed = Decompress(request);
        try
        {
            var expected = decompressed is null ? (int?)request.ContentLength : null;
            return await ReadAsync(decompressed ?? request.Body, expected, request.HttpContext);
        }
        catch (Exception error)
            when (decompressed is not null && error is InvalidDataException or InvalidOperationException)
        {
            throw new InputException(
                "body",
                $"is not whole {request.Headers.ContentEncoding} data, as Content-Encoding says it is"
            );
        }
    }

    private static InputMemory MemoryOf(HttpContext http) => http.RequestServices.GetRequiredService<InputMemory>();

    private static async Task<ArraySegment<byte>> ReadAsync(Stream body, int? expected, HttpContext http)
    {
        var reservation = MemoryOf(http).Bodies.Open();
        http.Response.RegisterForDispose(reservation);

        // The byte to spare shows the end of the body, or that it is too long.
        var most = (expected ?? MaxBytes) + 1;
        var buffer = GC.AllocateUninitializedArray<byte>(expected is null ? 4096 : Math.Min(most, UnreservedBytes));
        var length = 0;
        while (await body.ReadAsync(buffer.AsMemory(length), http.RequestAborted) is > 0 and var read)
        {
            length += read;
            if (length >= most)
            {
                throw TooLarge();
            }

            if (length == buffer.Length)
            {
                // Two steps only: requests that each waited for a little more could hold up one another.
                var allowed = length < FirstReservedBytes ? Math.Min(most, FirstReservedBytes) : most;
                await reservation.ResizeAsync(length < UnreservedBytes ? 0 : allowed, http.RequestAborted);
                Array.Resize(ref buffer, expected is null ? Math.Min(4 * length, allowed) : allowed);
            }
        }

        reservation.TryResize(buffer.Length <= UnreservedBytes ? 0 : buffer.Length);
        return new ArraySegment<byte>(buffer, 0, length);
    }

    private static Stream? Decompress(HttpRequest request) =>
        request.Headers.ContentEncoding.ToString().ToUpperInvariant() switch
        {
            "" or "IDENTITY" => null,
            "GZIP" or "X-GZIP" => new GZipStream(request.Body, CompressionMode.Decompress, leaveOpen: true),
            "DEFLATE" => new ZLibStream(request.Body, CompressionMode.Decompress, leaveOpen: true),
            "BR" => new BrotliStream(request.Body, CompressionMode.Decompress, leaveOpen: true),
            _ => throw new RefusedException(
                StatusCodes.Status415UnsupportedMediaType,
                "Content-Encoding must be gzip, deflate or br."
            ),
        };

    private static RefusedException TooLarge() =>
        new(
            StatusCodes.Status413PayloadTooLarge,
            $"The body is larger than the limit of {MaxBytes >> 20} MB, counted after decompression. "
                + "`selmaint send` splits a large file of facts."
        );
}
