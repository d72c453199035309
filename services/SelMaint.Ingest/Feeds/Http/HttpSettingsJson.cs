using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Http;

/// <summary>Reads and checks an HTTP feed's settings.</summary>
internal static class HttpSettingsJson
{
    public static HttpSettings Read(JsonInput input)
    {
        input.WithFields([.. MessageSettingsJson.Fields, "requireTime"]);
        var settings = new HttpSettings
        {
            Topics = MessageSettingsJson.PatternsOf(input.Optional("topics"), NamePattern.ForTopics),
            RequireTime = input.Optional("requireTime")?.Boolean() ?? false,
        };
        return MessageSettingsJson.WithMessageFields(settings, input);
    }
}
