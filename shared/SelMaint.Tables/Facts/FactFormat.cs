using System.Net.Http.Headers;
using System.Text.RegularExpressions;
using SelMaint.Tables.Files;

namespace SelMaint.Tables.Facts;

public enum FactFormat
{
    /// <summary>An array of facts, or a single one.</summary>
    Json,

    JsonLines,

    /// <summary>CSV and its relatives, or a workbook; long or wide.</summary>
    Table,
}

public static partial class FactFormats
{
    /// <summary>The main content types, for telling a client what it may send.</summary>
    public static IReadOnlyList<string> ContentTypes { get; } =
    ["application/json", "application/x-ndjson", "text/csv", "text/tab-separated-values", Xlsx, Senml];

    private const string Senml = "application/senml+json";
    private const string Xlsx = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    /// <summary>
    /// SenML is no <see cref="FactFormat"/>: its records depend on each other, so a pack is read whole.
    /// </summary>
    public static bool IsSenml(string? contentType) =>
        MediaTypeHeaderValue.TryParse(contentType, out var parsed)
        && parsed.MediaType?.ToLowerInvariant() is Senml or "application/sensml+json";

    /// <summary>The format that a Content-Type header names, or null if it names none of them.</summary>
    public static FactFormat? FromContentType(string? contentType) =>
        (
            MediaTypeHeaderValue.TryParse(contentType, out var parsed) ? parsed.MediaType?.ToLowerInvariant() : null
        ) switch
        {
            "application/json" or "text/json" => FactFormat.Json,
            "application/x-ndjson"
            or "application/ndjson"
            or "application/jsonl"
            or "application/x-jsonl"
            or "text/jsonl"
            or "application/jsonlines"
            or "application/x-jsonlines"
            or "application/json-lines" => FactFormat.JsonLines,
            "text/csv"
            or "application/csv"
            or "text/tab-separated-values"
            or "text/tsv"
            or "application/vnd.ms-excel"
            or Xlsx => FactFormat.Table,
            _ => null,
        };

    /// <summary>The format that the first bytes show.</summary>
    public static FactFormat Of(ContentStream content)
    {
        var (encoding, markLength) = TextDecoding.Detect(content.Start, declared: null);
        var start = encoding.GetString(content.Start[markLength..]);
        var opening = JsonOpening().Match(start);
        return !opening.Success ? FactFormat.Table
            : opening.Groups["line"].Success ? FactFormat.JsonLines
            : FactFormat.Json;
    }

    // After any comments or a code fence: an object that fills its line, any other object, or an array of objects.
    [GeneratedRegex(
        """^(?>\s|//[^\r\n]*|/\*[\s\S]*?\*/|```\w*)*((?<line>\{[^\r\n]*\}[ \t,]*([\r\n]|$))|\{|\[\s*([{\]/]|$))"""
    )]
    private static partial Regex JsonOpening();
}
