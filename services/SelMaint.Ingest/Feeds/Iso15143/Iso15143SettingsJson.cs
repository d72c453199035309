using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>Reads and checks an ISO 15143-3 feed's settings.</summary>
internal static class Iso15143SettingsJson
{
    private const int MaxPollSeconds = 7 * 24 * 3_600;

    public static Iso15143Settings Read(JsonInput input, OutboundGuard guard)
    {
        input.WithFields([
            .. FeedSettingsJson.CommonFields,
            "tokenUrl",
            "clientId",
            "clientSecret",
            "scope",
            "pollSeconds",
            "assetFrom",
            "assets",
            "requireTime",
        ]);
        if (input.Optional("tokenUrl") is not null && input.Optional("username") is { } username)
        {
            throw username.Error("is for basic authentication; with tokenUrl give clientId and clientSecret");
        }

        return new Iso15143Settings
        {
            Url = UrlOf("url"),
            TokenUrl = FeedSettingsJson.TextOf(input, "tokenUrl", needs: "clientId") is null ? null : UrlOf("tokenUrl"),
            ClientId = FeedSettingsJson.TextOf(input, "clientId", needs: "tokenUrl"),
            ClientSecret = FeedSettingsJson.TextOf(input, "clientSecret", needs: "tokenUrl"),
            Scope = FeedSettingsJson.TextOf(input, "scope", needs: "tokenUrl"),
            PollSeconds = input.Optional("pollSeconds")?.WholeNumber(1, MaxPollSeconds)
                ?? Iso15143Settings.DefaultPollSeconds,
            AssetFrom = input.Optional("assetFrom")?.Choice<MachineKey>() ?? MachineKey.EquipmentId,
            Assets = input.Optional("assets")?.Entries().ToDictionary(entry => entry.Id, entry => entry.Value.Id()),
            RequireTime = input.Optional("requireTime")?.Boolean() ?? false,
        };

        Uri UrlOf(string field) =>
            guard.TryReadUrl(input.Required(field).Text(), out var url, out var fault)
                ? url
                : throw input.Required(field).Error(fault);
    }
}
