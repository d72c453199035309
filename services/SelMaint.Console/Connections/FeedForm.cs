using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Contracts;
using SelMaint.Contracts.Api;
using static SelMaint.Console.Connections.SettingKind;

namespace SelMaint.Console.Connections;

/// <summary>The settings of each kind of feed, in the words of its form.</summary>
internal static class FeedForm
{
    private static readonly Setting Username = new("username", "User name");
    private static readonly Setting Password = new("password", "Password", Secret);
    private static readonly Setting TokenUrl = new("tokenUrl", "Address for tokens");
    private static readonly Setting Scope = new("scope", "Scope");
    private static readonly Setting RequireTime = new("requireTime", "Refuse readings that have no time", Flag);

    private static readonly Setting[] OAuthClient =
    [
        TokenUrl,
        new("clientId", "Client id"),
        new("clientSecret", "Client secret", Secret),
        Scope,
    ];

    private static readonly Setting Preset = new("mapping.preset", "Sent by", Choice)
    {
        Choices =
        [
            ("", "Any source of plain JSON or SenML"),
            ("telegraf", "Telegraf"),
            ("thingsBoard", "A ThingsBoard device or gateway"),
            ("kepware", "Kepware's IoT Gateway"),
            ("nodeRed", "Node-RED, as whole messages"),
            ("signalK", "Signal K"),
        ],
    };

    private static readonly SettingGroup Paths = new(
        "Where a message has its readings",
        Path("value", "Value", "$.values[*].v"),
        Path("time", "Time", "$.values[*].t"),
        Path("asset", "Asset", "$.ship"),
        Path("component", "Component", "$.values[*].part"),
        Path("sensor", "Sensor", "$.values[*].id"),
        Path("unit", "Unit", "$.values[*].unit"),
        Path("quality", "Quality", "$.values[*].q"),
        Path("name", "Name of a tag", "$.values[*].id"),
        new("mapping.good", "Good qualities", Lines) { Blank = "192" },
        new("mapping.names", "Patterns for tags", Lines) { Blank = "+.{asset}.{component}.{sensor}" }
    )
    {
        IsFolded = true,
        Hint =
            "Each is a JSONPath, and replaces the product's own. End one with ~ for the name of the field that it "
            + "selects. An asset, component, sensor or unit may be given outright, and “none” switches a path off.",
    };

    private static readonly SettingGroup Renaming = new(
        "Their names and units",
        new("mapping.assets", "Assets", Pairs) { Blank = "their id = our id" },
        new("mapping.components", "Components", Pairs) { Blank = "their id = our id" },
        new("mapping.sensors", "Sensors", Pairs) { Blank = "RunHours = meter" },
        new("mapping.units", "Units that are not sent", Pairs) { Blank = "meter = s" },
        new("mapping.ignore", "Sensors to pass over", Lines),
        new("senmlNames", "Patterns for SenML names", Lines) { Blank = "urn:dev:{asset}:{component}:{sensor}" },
        new("senmlIgnore", "SenML names to pass over", Lines)
    )
    {
        IsFolded = true,
        Hint = "One on each line.",
    };

    private static readonly SettingGroup Certificates = new(
        "Certificates",
        new("caCertificate", "Authorities to trust", Block) { Blank = "The system's" },
        new("clientCertificate", "Client certificate", Block),
        new("clientKey", "Its key", Block) { Hint = "Left empty, a stored key is kept." }
    )
    {
        IsFolded = true,
        Hint = "In PEM, for an address with TLS.",
    };

    private static readonly Setting[] TimesAndLimits =
    [
        new("timezone", "Zone of times that state none") { Blank = "Europe/Oslo" },
        new("dateOrder", "Order of day and month") { Blank = "dmy or mdy" },
        new("silentAfterSeconds", "Silent after, seconds", Number) { Blank = "3600" },
        new("maxUnreadable", "Unreadable messages to keep", Number) { Blank = "10000" },
        new("maxUnreadablePerCause", "Of those, with one topic and cause", Number) { Blank = "1000" },
        new("whenFull", "Beyond that", Choice)
        {
            Choices = [("discard", "Count them, and read on"), ("pause", "Pause the feed")],
        },
    ];

    public static Setting Kind { get; } =
        new("kind", "Source", Choice)
        {
            Choices =
            [
                ("mqtt", "An MQTT broker"),
                ("rabbitmq", "A RabbitMQ queue"),
                ("http", "A gateway that posts over HTTP"),
                ("iso15143", "A telematics service (ISO 15143-3)"),
            ],
        };

    public static SettingsDraft DraftOf(FeedSettings? settings) =>
        new(settings is null ? null : JsonSerializer.SerializeToNode(settings, ContractJson.Options), GroupsOf);

    public static JsonObject JsonOf(SettingsDraft draft)
    {
        var json = draft.ToJson();
        if (draft.TextOf(SignIn(draft)) != "token")
        {
            json.Remove("usesToken");
        }

        return json;
    }

    private static Setting Path(string field, string label, string example) =>
        new($"mapping.{field}", label) { Blank = $"Such as {example}", MayBeNone = true };

    private static IEnumerable<SettingGroup> GroupsOf(SettingsDraft draft) =>
        draft.TextOf(Kind) switch
        {
            "mqtt" => Mqtt(),
            "rabbitmq" => RabbitMq(),
            "http" =>
            [
                new("Connection", Kind),
                .. Messages(Topics("Topics, if it sends ?topic=", '/')),
                Limits(RequireTime),
            ],
            _ => Telematics(draft),
        };

    private static IEnumerable<SettingGroup> Mqtt() =>
        [
            new(
                "Connection",
                Kind,
                new("url", "Address") { Blank = "mqtt://, mqtts://, ws:// or wss://" },
                Username,
                Password
            ),
            .. Messages(Topics("Topics", '/')),
            Certificates,
            Limits(
                new("version", "MQTT version", Choice) { Choices = [("5", "5"), ("3.1.1", "3.1.1")] },
                new("clientId", "Client id") { Blank = "One is chosen" },
                RequireTime
            ),
        ];

    private static IEnumerable<SettingGroup> RabbitMq() =>
        [
            new(
                "Connection",
                Kind,
                new("url", "Address") { Blank = "amqps://host/virtual-host" },
                new("queue", "Queue"),
                Username,
                Password
            ),
            .. Messages(Topics("Routing keys, if they name the asset", '.')),
            Certificates,
            Limits(),
        ];

    private static IEnumerable<SettingGroup> Telematics(SettingsDraft draft)
    {
        Setting[] credentials = draft.TextOf(SignIn(draft)) switch
        {
            "client" => OAuthClient,
            "password" => [.. OAuthClient, Username, Password],
            "token" => [new("token", "Token", Secret)],
            "basic" => [Username, Password],
            _ => [],
        };
        return
        [
            new("Connection", Kind, new("url", "Address of the first page") { Blank = "https://host/Fleet/1" }),
            new(
                "Signing in",
                [
                    SignIn(draft),
                    .. credentials,
                    new("headers", "Further headers", Pairs)
                    {
                        Blank = "X-Tracking-Id = {uuid}",
                        Hint = "One on each line. Left empty, a stored value is kept.",
                        HasSecretValues = true,
                    },
                ]
            ),
            new(
                "Machines",
                new("assetFrom", "Known by", Choice)
                {
                    Choices = [("equipmentId", "Equipment id"), ("serialNumber", "Serial number"), ("pin", "PIN")],
                },
                new("pollSeconds", "Between polls, seconds", Number) { Blank = "900" },
                new("assets", "Assets", Pairs) { Blank = "their id = our id" }
            ),
            Limits(new("retrySeconds", "Before a failed page is asked again, seconds", Number), RequireTime),
        ];
    }

    // The way that the stored settings have comes first, and so is the one chosen.
    private static Setting SignIn(SettingsDraft draft)
    {
        (string Value, string Words)[] ways =
        [
            ("client", "OAuth 2, client credentials"),
            ("password", "OAuth 2, user name and password"),
            ("token", "A fixed token"),
            ("basic", "Basic authentication"),
            ("none", "Nothing, or a header"),
        ];
        var stored = (draft.Stores(TokenUrl.Path), draft.Stores(Username.Path)) switch
        {
            (true, true) => "password",
            (false, true) => "basic",
            (false, false) when draft.Stores("usesToken") => "token",
            (false, false) when !draft.IsNew => "none",
            _ => "client",
        };
        return new("signIn", "Sign in with", Choice)
        {
            Choices = [.. ways.OrderByDescending(way => way.Value == stored)],
            IsOfFormOnly = true,
        };
    }

    private static Setting Topics(string label, char separator) =>
        new("topics", label, Lines)
        {
            Blank = string.Join(separator, "fleet", "{asset}", "{component}", "{sensor}"),
            Hint = "One pattern on each line.",
        };

    private static SettingGroup[] Messages(Setting topics) =>
        [
            new(
                "Messages",
                topics,
                new("ignoreTopics", "Topics to ignore", Lines) { Hint = "One on each line. A + stands for any level." },
                Preset
            ),
            Paths,
            Renaming,
        ];

    private static SettingGroup Limits(params Setting[] ofKind) =>
        new("Times and limits", [.. TimesAndLimits, .. ofKind]) { IsFolded = true };
}
