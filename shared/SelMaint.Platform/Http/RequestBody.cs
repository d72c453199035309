using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using SelMaint.Contracts.Input;

namespace SelMaint.Platform.Http;

/// <summary>Reads a request's body whole, decompressed, and refuses it as soon as it passes the limit.</summary>
public static class RequestBody
{
    public const int MaxBytes = 32 * 1024 * 1024;

    // A caller's word on the length reserves no more than this before the bytes have come.
    private const int MaxReservedBytes = 1024 * 1024;

    public static async Task<ArraySegment<byte>> ReadBodyAsync(this HttpRequest request)
    {
        if (request.ContentLength > MaxBytes)
        {
            throw TooLarge();
        }

        await using var decompressed = Decompress(request);
        try
        {
            return await ReadAsync(
                decompressed ?? request.Body,
                (int)Math.Min(request.ContentLength ?? 0, MaxReservedBytes),
                request.HttpContext
            );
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

    private static async Task<ArraySegment<byte>> ReadAsync(Stream body, int expected, HttpContext http)
    {
        var buffer = GC.AllocateUninitializedArray<byte>(Math.Max(expected + 1, 4096));
        var length = 0;
        while (await body.ReadAsync(buffer.AsMemory(length), http.RequestAborted) is > 0 and var read)
        {
            length += read;
            if (length > MaxBytes)
            {
                throw TooLarge();
            }

            if (length > LargeBodies.FromBytes && length - read <= LargeBodies.FromBytes)
            {
                await http.RequestServices.GetRequiredService<LargeBodies>().TakeTurnAsync(http);
            }

            if (length == buffer.Length)
            {
                Array.Resize(ref buffer, (int)Math.Min(4L * length, MaxBytes + 1));
            }
        }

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
