using SelMaint.Contracts.Api;

namespace SelMaint.Dispatch.Systems;

internal static class StatusMeaning
{
    /// <summary>What these lists say that a status or stage means; null if they do not name it.</summary>
    public static WorkStatus? Of(this StatusNames? names, string? name) =>
        Lists(names?.Cancelled, name) ? WorkStatus.Cancelled
        : Lists(names?.Done, name) ? WorkStatus.Done
        : Lists(names?.Open, name) ? WorkStatus.Open
        : null;

    private static bool Lists(IReadOnlyList<string>? names, string? name) =>
        names?.Contains(name, StringComparer.OrdinalIgnoreCase) == true;
}
