using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Domain.Alerts;

/// <summary>Which of a type's own actions answers an alert.</summary>
internal static class RecommendedAction
{
    /// <summary>The recommendation as a word, which is also what many designs call the action.</summary>
    public static string Word(this Recommendation recommend) =>
        recommend == Recommendation.Replace ? "replace" : "service";

    /// <summary>
    /// The action that is named like the recommendation. Without one, the cheapest that does what is recommended; or
    /// else the cheapest that lowers the age; or else the cheapest. Null only if the type has nothing but inspections.
    /// </summary>
    public static MaintenanceAction? For(Recommendation recommend, ComponentType type, ComponentState state) =>
        type
            .Actions.Where(action => !action.Inspection)
            .OrderByDescending(action => action.AppliesTo(state.Working))
            .ThenByDescending(action => action.Id == recommend.Word())
            .ThenByDescending(action => action.Meets(recommend, state))
            .ThenByDescending(action => action.Meets(Recommendation.Service, state))
            .ThenBy(action => action.Cost)
            .FirstOrDefault();
}
