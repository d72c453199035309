using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Api;
using static SelMaint.Console.Connections.SettingKind;

namespace SelMaint.Console.Connections;

/// <summary>The settings of each kind of subscription, in the words of its form.</summary>
internal static class SubscriptionForm
{
    private static readonly Setting Enabled = new("enabled", "Enabled", Flag) { Blank = "true" };
    private static readonly Setting Assets = new("assets", "Assets", Lines) { Blank = "All" };
    private static readonly Setting ApiKey = new("secret", "API key", Secret);

    private static readonly SettingGroup Statuses = new(
        "Statuses and times",
        new("statuses.open", "Statuses that mean not started", Lines),
        new("statuses.done", "Statuses that mean done", Lines),
        new("statuses.cancelled", "Statuses that mean cancelled", Lines),
        new("pollSeconds", "Between looks at work done, seconds", Number) { Blank = "60" },
        new("historyDelaySeconds", "Before past plans are ordered, seconds", Number) { Blank = "60" }
    )
    {
        IsFolded = true,
        Hint = "One on each line, where your site's differ from the standard ones.",
    };

    public static Setting Kind { get; } =
        new("kind", "Send to", Choice)
        {
            Choices = [("webhook", "A webhook"), ("maximo", "IBM Maximo"), ("odoo", "Odoo")],
        };

    public static Setting SigningSecret { get; } = new("secret", "Signing secret", Secret) { Blank = "whsec_…" };

    public static SettingsDraft DraftOf(SubscriptionSettings? settings) =>
        new(settings is null ? null : JsonSerializer.SerializeToNode(settings, ContractJson.Options), GroupsOf);

    private static IEnumerable<SettingGroup> GroupsOf(SettingsDraft draft)
    {
        var url = new Setting("url", "Address") { Blank = "https://host" };
        return draft.TextOf(Kind) switch
        {
            "maximo" =>
            [
                new(
                    "Connection",
                    Kind,
                    url with
                    {
                        Blank = "https://host/maximo",
                    },
                    ApiKey,
                    new("site", "Site"),
                    new("workType", "Work type")
                ),
                .. Orders(hasRecordNumbers: false),
            ],
            "odoo" =>
            [
                new("Connection", Kind, url, ApiKey, new("database", "Database") { Blank = "If it has several" }),
                .. Orders(hasRecordNumbers: true),
            ],
            _ => [new("Connection", Kind, url, SigningSecret), Contents("All")],
        };
    }

    private static SettingGroup Contents(string usualEvents) =>
        new(
            "What is sent",
            new("events", "Events", Lines)
            {
                Blank = usualEvents,
                Hint = "One on each line, such as selmaint.plan.* or selmaint.alert.*",
            },
            Assets with
            {
                Hint = "One on each line.",
            },
            Enabled
        );

    private static SettingGroup[] Orders(bool hasRecordNumbers) =>
        [
            Contents("Plans"),
            new(
                "Their ids",
                new("mapping.assets", "Their assets", Pairs)
                {
                    Blank = "our id = their id",
                    HasNumberValues = hasRecordNumbers,
                },
                new("mapping.components", "Their components", NestedPairs)
                {
                    Blank = "asset/component = their id",
                    HasNumberValues = hasRecordNumbers,
                },
                new("mapping.actions", "Their actions", Pairs) { Blank = "our id = their name" }
            )
            {
                IsFolded = true,
                Hint = "One on each line. What is not listed keeps our id.",
            },
            Statuses,
        ];
}
