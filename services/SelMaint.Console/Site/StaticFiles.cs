using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace SelMaint.Console.Site;

/// <summary>Serves the scripts, styles and fonts that are embedded in this assembly.</summary>
internal static class StaticFiles
{
    private const string Folder = "files/";

    public static void Map(IEndpointRouteBuilder pages)
    {
        var files = typeof(StaticFiles)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
            .ToDictionary(name => name[Folder.Length..], name => new Lazy<Content>(() => Load(name)));
        pages
            .MapGet($"/{Folder}{{**name}}", (string name, HttpContext http) =>
                files.TryGetValue(name, out var file) ? Serve(file.Value, http) : Results.NotFound()
            )
            .AllowAnonymous();
    }

    public static byte[] Read(string resource)
    {
        using var stream = typeof(StaticFiles).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static IResult Serve(Content file, HttpContext http)
    {
        var headers = http.Response.Headers;
        var takesGzip = http
            .Request.GetTypedHeaders()
            .AcceptEncoding.Any(encoding => encoding.Value == "gzip" && encoding.Quality != 0);
        headers.CacheControl = "no-cache";
        headers.Vary = HeaderNames.AcceptEncoding;
        headers.ContentEncoding = takesGzip ? "gzip" : null;
        return Results.Bytes(takesGzip ? file.Gzipped : file.Plain, file.Type, entityTag: file.Tag);
    }

    private static Content Load(string resource)
    {
        var plain = Read(resource);
        using var gzipped = new MemoryStream();
        using (var gzip = new GZipStream(gzipped, CompressionLevel.Optimal))
        {
            gzip.Write(plain);
        }

        new FileExtensionContentTypeProvider().TryGetContentType(resource, out var type);
        var tag = new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(plain))}\"", isWeak: true);
        return new Content(plain, gzipped.ToArray(), type, tag);
    }

    private sealed record Content(byte[] Plain, byte[] Gzipped, string? Type, EntityTagHeaderValue Tag);
}
