using SelMaint.Contracts.Problems;
using SelMaint.Onboarding.Reading;

namespace SelMaint.Onboarding.Drafting;

/// <param name="ByAge">The same type without sensors.</param>
/// <param name="Assumed">By the field of the type that each is about.</param>
internal sealed record DraftType(
    ComponentType Type,
    ComponentType ByAge,
    TypeBasis Basis,
    Dictionary<string, string> Assumed
);

/// <summary>Drafts the type of a component name, from its lives and its orders.</summary>
/// <param name="wholeRecord">The usage of a typical asset in the whole record.</param>
internal sealed class TypeDrafter(
    FleetRecord record,
    FleetLives lives,
    OnboardingOptions options,
    double wholeRecord,
    CancellationToken cancellation
)
{
    private readonly Dictionary<string, (ObservedLives Lives, LifetimeChoice Choice)> pooled = [];
    private readonly (double Cost, double Hours) typical = DraftActions.Medians(
        [.. record.Orders.SelectMany(orders => orders)],
        (1, 1)
    );

    public DraftType Draft(string design, string component, List<Order> orders)
    {
        options.OnProgress?.Invoke($"Fitting {component} of {design}");
        var own = lives.Of(design, component);
        var borrows = own.Failures < LifetimeChoice.FailuresForShape && own.Lives.Count < Pooled().Lives.Lives.Count;
        var (observed, choice) = borrows ? Pooled() : Fitted(own);
        List<string> doubts =
        [
            .. borrows ? (string[])["It failed too seldom in this design, so all designs are fitted together."] : [],
            .. choice.Fit?.Warnings ?? [],
        ];
        var byAge = new ComponentType(choice.Lifetime, DraftActions.Of(orders, typical));
        var type = byAge;
        if (lives.Sensors.Count > 0)
        {
            (type, var remark) = SensorChoice.Weigh(byAge, observed, lives.Sensors, options, cancellation);
            doubts.Add(remark);
        }

        var survivals = observed.Lives.Count - observed.Failures;
        var basis = new TypeBasis(
            component,
            observed.Failures,
            survivals,
            observed.Failures > 0 ? choice.Fit : null,
            doubts
        );
        return new DraftType(type, byAge, basis, AssumedOf(choice, orders));

        (ObservedLives Lives, LifetimeChoice Choice) Pooled() =>
            pooled.TryGetValue(component, out var known)
                ? known
                : pooled[component] = Fitted(lives.OfAllDesigns(component));
    }

    private (ObservedLives, LifetimeChoice) Fitted(ObservedLives observed) =>
        (observed, LifetimeChoice.Of(observed, options, wholeRecord, cancellation));

    private Dictionary<string, string> AssumedOf(LifetimeChoice choice, List<Order> orders)
    {
        var cost = orders.Exists(order => order.Cost is not null)
            ? ""
            : $"No order has a cost, so {typical.Cost} is assumed.";
        var hours = orders.Exists(order => order.Hours is not null)
            ? ""
            : $"No order has a duration, so {typical.Hours} h is assumed.";
        (string Field, string Remark)[] remarks =
        [
            ("lifetime", choice.Assumption ?? ""),
            ("actions", $"{cost} {hours}".Trim()),
        ];
        return remarks.Where(each => each.Remark != "").ToDictionary();
    }
}
