using System.Text;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds;
using SelMaint.Ingest.Tests.Reading;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Outbound;
using SelMaint.Tests;

namespace SelMaint.Ingest.Tests.Feeds;

/// <summary>In its texts ' stands for a quote and @ for noon. Nothing here connects to anything.</summary>
internal static class Sample
{
    public static OutboundGuard Guard { get; } = new(new ServerSettings());

    public static FeedSettings Settings(string json) =>
        JsonText
            .Read(Facts.Bytes(json).ToArray(), input => FeedSettingsJson.Read(input, Guard))
            .Completed(previous: null);

    /// <summary>A file of <c>tests/cases/feeds</c>, as a message.</summary>
    public static FeedMessage Case(string file, string source) =>
        new(source, File.ReadAllBytes(Repository.Case($"feeds/{file}")), Facts.Now);

    /// <summary>
    /// The facts, with times in seconds after noon, or else the cause. Messages arrive an hour after noon.
    /// </summary>
    public static string Read(
        this FeedSettings settings,
        string source,
        string payload,
        bool isRetained = false,
        Encoding? encoding = null
    )
    {
        byte[] bytes = [.. encoding?.GetPreamble() ?? [], .. Facts.Bytes(payload, encoding).ToArray()];
        var read = settings
            .Payloads(Facts.Now)
            .Read(new FeedMessage(source, bytes, Facts.Noon.AddHours(1), isRetained));
        return read.Cause?.Replace('"', '\'')
            ?? string.Join(
                "; ",
                read.Stated.Select(stated =>
                    string.Join(
                        ' ',
                        new object?[]
                        {
                            stated.Fact.Kind,
                            stated.Fact.Asset,
                            stated.Fact.Component,
                            stated.Fact.Sensor,
                            stated.Fact.Value,
                            stated.Fact.Meter,
                            stated.Unit,
                            $"at {(stated.Fact.Time - Facts.Noon).TotalSeconds}",
                        }.OfType<object>()
                    )
                )
            );
    }
}
