using System.Buffers;
using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Dispatch.Events;
using SelMaint.Dispatch.Webhooks;
using SelMaint.Platform.Outbound;

namespace SelMaint.Dispatch.Subscriptions;

/// <summary>Reads and checks a subscription as a user writes it.</summary>
internal static class SubscriptionJson
{
    private const int MaxSecretLength = 2_000;
    private const int SecondsPerDay = 86_400;
    private const int DefaultSeconds = 60;

    // `id` and `state` are ignored, so that what GET returns can be edited and PUT back.
    private static readonly string[] CommonFields =
    [
        "kind",
        "url",
        "secret",
        "events",
        "assets",
        "enabled",
        "id",
        "state",
    ];
    private static readonly string[] OrderFields =
    [
        .. CommonFields,
        "mapping",
        "statuses",
        "pollSeconds",
        "historyDelaySeconds",
    ];
    private static readonly SearchValues<char> QueryOperators = SearchValues.Create("\"\\%*,=");

    public static SubscriptionRequest Read(JsonInput input, OutboundGuard guard)
    {
        var kind = input.Required("kind").Choice<SubscriptionKind>();
        input.WithFields(
            kind switch
            {
                SubscriptionKind.Maximo => [.. OrderFields, "site", "workType"],
                SubscriptionKind.Odoo => [.. OrderFields, "database"],
                _ => CommonFields,
            }
        );
        var settings = new SubscriptionSettings
        {
            Kind = kind,
            Url = guard.TryReadUrl(input.Required("url").Text(), out var url, out var fault)
                ? url
                : throw input.Required("url").Error(fault),
            Events = input.Optional("events") is { } events
                ? [.. Some(events).Select(item => EventPattern(item, kind))]
                : null,
            Assets = input.Optional("assets") is { } assets ? [.. Some(assets).Select(item => item.Id())] : null,
            Enabled = input.Optional("enabled")?.Boolean() ?? true,
        };
        return new SubscriptionRequest(kind == SubscriptionKind.Webhook ? settings : WithOrderSettings(settings, input))
        {
            Secret = input.Optional("secret") is { } secret ? ReadSecret(secret, kind) : null,
        };
    }

    private static SubscriptionSettings WithOrderSettings(SubscriptionSettings settings, JsonInput input) =>
        settings.Url.Query.Length > 0
            ? throw input
                .Required("url")
                .Error("must be the system's address alone, with nothing after a question mark")
            : settings with
            {
                Events = settings.Events ?? [EventTypes.AllPlans],
                Site = settings.Kind == SubscriptionKind.Maximo ? ReadSite(input.Required("site")) : null,
                WorkType = input.Optional("workType")?.Id(),
                Database = input.Optional("database") is { } database ? HeaderValue(database, database.Id()) : null,
                Mapping = input.Optional("mapping") is { } mapping ? ReadMapping(mapping) : null,
                Statuses = input.Optional("statuses") is { } statuses ? ReadStatuses(statuses) : null,
                PollSeconds = input.Optional("pollSeconds")?.WholeNumber(1, SecondsPerDay) ?? DefaultSeconds,
                HistoryDelaySeconds = input.Optional("historyDelaySeconds")?.WholeNumber(0, SecondsPerDay)
                    ?? DefaultSeconds,
            };

    private static IEnumerable<JsonInput> Some(JsonInput list) =>
        list.Items().Any() ? list.Items() : throw list.Error("must not be empty; leave it out for the default");

    private static string EventPattern(JsonInput item, SubscriptionKind kind)
    {
        // An order follows its plan through every change, so a work-order system cannot pick among those.
        string[] groups = [EventTypes.AllPlans, EventTypes.AllAlerts];
        string[] known = kind == SubscriptionKind.Webhook ? [.. EventTypes.All, .. groups] : groups;
        return known.Contains(item.Text())
            ? item.Text()
            : throw item.Error($"unknown event {Names.Quote(item.Text())}; expected one of {string.Join(", ", known)}");
    }

    // No error here may repeat the value.
    private static string ReadSecret(JsonInput input, SubscriptionKind kind)
    {
        var secret =
            input.Kind == JsonValueKind.String ? input.Text().Trim() : throw input.Error("must be text in quotes");
        return secret.Length is 0 or > MaxSecretLength
                ? throw input.Error($"must be from 1 to {MaxSecretLength} characters long")
            : kind != SubscriptionKind.Webhook ? HeaderValue(input, secret)
            : WebhookSignature.FaultInSecret(secret) is { } fault ? throw input.Error(fault)
            : secret;
    }

    private static string HeaderValue(JsonInput input, string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? throw input.Error("must be plain ASCII on one line") : text;

    // The site is the only text of a user's that goes into an OSLC query, whose language has no escapes for these.
    private static string ReadSite(JsonInput input) =>
        input.Id().AsSpan().ContainsAny(QueryOperators)
            ? throw input.Error("must not contain \" \\ % * , or =, which Maximo's queries read as operators")
            : input.Id();

    private static IdMapping ReadMapping(JsonInput input)
    {
        input.WithFields("assets", "components", "actions");
        var actions = input.Optional("actions")?.Entries().ToDictionary(entry => entry.Id, entry => entry.Value.Id());
        if (
            actions
                ?.Values.GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(same => same.Count() > 1) is
            { } repeated
        )
        {
            throw input
                .Required("actions")
                .Error($"{Names.Quote(repeated.Key)} stands for two actions, so work done could not be told apart");
        }

        return new IdMapping(
            input.Optional("assets") is { } assets ? TheirIds(assets) : null,
            input.Optional("components")?.Entries().ToDictionary(entry => entry.Id, entry => TheirIds(entry.Value)),
            actions
        );
    }

    private static Dictionary<string, JsonElement> TheirIds(JsonInput map) =>
        map.Entries()
            .ToDictionary(
                entry => entry.Id,
                entry =>
                    entry.Value.Kind == JsonValueKind.Number
                        ? JsonSerializer.SerializeToElement(entry.Value.WholeNumber(1))
                        : JsonSerializer.SerializeToElement(entry.Value.Id())
            );

    private static StatusNames ReadStatuses(JsonInput input)
    {
        input.WithFields("open", "done", "cancelled");
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return new StatusNames(List("open"), List("done"), List("cancelled"));

        List<string>? List(string field) =>
            input
                .Optional(field)
                ?.Items()
                .Select(item =>
                    seen.Add(item.Id()) ? item.Id() : throw item.Error($"{Names.Quote(item.Id())} stands twice")
                )
                .ToList();
    }
}
