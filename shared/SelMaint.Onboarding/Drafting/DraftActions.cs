using MathNet.Numerics.Statistics;
using SelMaint.Contracts.Problems;
using SelMaint.Onboarding.Reading;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Onboarding.Drafting;

/// <summary>A type's actions, at the median cost and duration of its orders.</summary>
internal static class DraftActions
{
    public static MaintenanceAction Renewal(double cost, double hours) =>
        new(FleetRecord.Replace, cost, hours) { Effect = new MaintenanceEffect { Renews = true } };

    /// <param name="orders">Of one component name.</param>
    /// <param name="typical">For an amount that none of them has.</param>
    public static List<MaintenanceAction> Of(List<Order> orders, (double Cost, double Hours) typical)
    {
        var renewals = orders.FindAll(order => order.Renews);
        var usual = Medians(renewals, typical);
        var planned = Medians(renewals.FindAll(order => !order.Failed), usual);
        var forced = Medians(renewals.FindAll(order => order.Failed), usual);
        List<MaintenanceAction> actions =
            planned == forced
                ? [Renewal(usual.Cost, usual.Hours)]
                :
                [
                    Renewal(planned.Cost, planned.Hours) with
                    {
                        On = ActionTarget.Working,
                    },
                    Renewal(forced.Cost, forced.Hours) with
                    {
                        On = ActionTarget.Failed,
                    },
                ];
        if (renewals.Count < orders.Count)
        {
            var (cost, hours) = Medians(orders.FindAll(order => !order.Renews), usual);
            actions.Add(new MaintenanceAction(FleetRecord.Repair, cost, hours) { On = ActionTarget.Failed });
        }

        return actions;
    }

    public static (double Cost, double Hours) Medians(List<Order> orders, (double Cost, double Hours) otherwise) =>
        (
            Median(orders.Select(order => order.Cost)) ?? otherwise.Cost,
            Median(orders.Select(order => order.Hours)) ?? otherwise.Hours
        );

    // Rounded, as the planner works with exact amounts.
    private static double? Median(IEnumerable<double?> amounts) =>
        amounts.OfType<double>().ToList() is [_, ..] entered ? Math.Round(entered.Median(), 2) : null;
}
