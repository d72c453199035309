using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Tests.Reading;

internal static class Facts
{
    public static readonly DateTimeOffset Now = new(2026, 12, 1, 0, 0, 0, TimeSpan.Zero);
    public static readonly DateTimeOffset Noon = new(2026, 2, 1, 12, 0, 0, TimeSpan.Zero);

    public static FactReadOptions Options(string query = "", string? contentType = null) =>
        FactQueryOptions.Read(new QueryCollection(QueryHelpers.ParseQuery(query)), Now, contentType);

    /// <summary>Reads text in which ' stands for a quote and @ for noon.</summary>
    public static List<Fact> Read(string text, string query = "") => [.. FactReader.Read(Bytes(text), Options(query))];

    public static MemoryStream Bytes(string text, Encoding? encoding = null) =>
        new(
            (encoding ?? Encoding.UTF8).GetBytes(
                text.Replace('\'', '"').Replace("@", "2026-02-01T12:00:00Z", StringComparison.Ordinal)
            )
        );

    public static InputException Refusal(string text, string query = "") =>
        Assert.Throws<InputException>(() => Read(text, query));
}
