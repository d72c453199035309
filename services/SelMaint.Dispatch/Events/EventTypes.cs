using SelMaint.Contracts.Messages;

namespace SelMaint.Dispatch.Events;

internal static class EventTypes
{
    public const string AllPlans = "selmaint.plan.*";
    public const string AllAlerts = "selmaint.alert.*";

    public static IReadOnlyList<string> All { get; } =
    [
        .. typeof(PublicEvent)
            .Assembly.GetExportedTypes()
            .Where(type => type.IsSubclassOf(typeof(PublicEvent)) && !type.IsAbstract)
            .Select(type => MessageAttribute.Of(type).Type)
            .Order(StringComparer.Ordinal),
    ];

    public static string Of<TEvent>()
        where TEvent : PublicEvent => MessageAttribute.Of(typeof(TEvent)).Type;
}
