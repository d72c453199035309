using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>Reads and checks an ISO 15143-3 feed's settings.</summary>
internal static class Iso15143SettingsJson
{
    private const int MaxPollSeconds = 7 * 24 * 3_600;
    private const int MaxHeaders = 20;
    private const int MaxHeaderLength = 8_000;

    private static readonly string[] OwnHeaders =
    [
        "Host",
        "Connection",
        "Transfer-Encoding",
        "Upgrade",
        "Expect",
        "TE",
    ];

    public static Iso15143Settings Read(JsonInput input, OutboundGuard guard)
    {
        input.WithFields([
            .. FeedSettingsJson.CommonFields,
            .. FeedSettingsJson.SourceFields,
            "tokenUrl",
            "clientId",
            "clientSecret",
            "scope",
            "token",
            "usesToken",
            "headers",
            "pollSeconds",
            "retrySeconds",
            "assetFrom",
            "assets",
            "requireTime",
        ]);
        var usesToken = input.Optional("token") is not null || input.Optional("usesToken")?.Boolean() == true;
        var signsIn = (input.Optional("tokenUrl") ?? input.Optional("username")) is not null;
        if (usesToken && signsIn)
        {
            throw new InputException("$.token", "cannot be given with tokenUrl or username; choose one way to sign in");
        }

        var signsInBy = input.Optional("username") is null ? "clientId" : "username";
        return new Iso15143Settings
        {
            Url = UrlOf("url"),
            TokenUrl = FeedSettingsJson.TextOf(input, "tokenUrl", needs: signsInBy) is null ? null : UrlOf("tokenUrl"),
            ClientId = FeedSettingsJson.TextOf(input, "clientId", needs: "tokenUrl"),
            ClientSecret = FeedSettingsJson.TextOf(input, "clientSecret", needs: "clientId"),
            Scope = FeedSettingsJson.TextOf(input, "scope", needs: "tokenUrl"),
            Token = input.Optional("token") is { } token ? HeaderValue(token) : null,
            UsesToken = usesToken,
            Headers = input.Optional("headers") is { } headers ? HeadersOf(headers, usesToken || signsIn) : null,
            RetrySeconds = input.Optional("retrySeconds")?.WholeNumber(1, MaxPollSeconds),
            PollSeconds = input.Optional("pollSeconds")?.WholeNumber(1, MaxPollSeconds)
                ?? Iso15143Settings.DefaultPollSeconds,
            AssetFrom = input.Optional("assetFrom")?.Choice<MachineKey>() ?? MachineKey.EquipmentId,
            Assets = FeedSettingsJson.IdsOf(input.Optional("assets")),
            RequireTime = input.Optional("requireTime")?.Boolean() ?? false,
        };

        Uri UrlOf(string field) =>
            guard.TryReadUrl(input.Required(field).Text(), out var url, out var fault)
                ? url
                : throw input.Required(field).Error(fault);
    }

    private static Dictionary<string, string> HeadersOf(JsonInput input, bool signsIn)
    {
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in input.Entries())
        {
            using var request = new HttpRequestMessage();
            var fault =
                headers.Count == MaxHeaders ? $"is one more than the limit of {MaxHeaders} headers"
                : headers.ContainsKey(name) ? "stands twice"
                : OwnHeaders.Contains(name, StringComparer.OrdinalIgnoreCase) ? "is set by SelMaint itself"
                : !request.Headers.TryAddWithoutValidation(name, "") ? "is not the name of a request's header"
                : signsIn && request.Headers.NonValidated.Contains("Authorization")
                    ? "would replace the other credentials; give one or the other"
                : null;
            headers[name] =
                fault is not null ? throw value.Error(fault)
                : value.Element.ToString() is "" ? ""
                : HeaderValue(value);
        }

        return headers;
    }

    // No error here may repeat the value.
    private static string HeaderValue(JsonInput field) =>
        field.Kind == JsonValueKind.String
        && field.Text().Trim() is { Length: > 0 and <= MaxHeaderLength } text
        && !text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? text
            : throw field.Error($"must be from 1 to {MaxHeaderLength:N0} characters of plain ASCII, on one line");
}
