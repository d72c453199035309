using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;
using SelMaint.Planning.Work;

namespace SelMaint.Planning.Horizons;

/// <summary>
/// One break that is being decided: every component's offers, one pick from each, and what those come to.
/// </summary>
internal sealed class BreakChoice
{
    // Listing an offer and finding its value, in the steps of about 10 ns that a solve is counted in.
    private const int StepsPerOffer = 6;

    private readonly int[] firsts;

    // Only for a real break with random task times.
    private BreakConstraints? tasks;
    private double fatal;
    private double stagesHazard;

    public BreakChoice(DesignModel design)
    {
        Design = design;
        Stages = new StageHazards(design, Effort);
        Offers = new Offer[design.TypeAt.Sum(type => 1 + type.Actions.Length)];
        Values = new double[Offers.Length];
        Picks = new int[design.Count];
        firsts = new int[design.Count + 1];
        Search = new ExchangeSearch(this);
    }

    public DesignModel Design { get; }

    /// <summary>Counts the work of all breaks so far. It has no limits.</summary>
    public SolveEffort Effort { get; } = new(default);

    public StageHazards Stages { get; }

    public ExchangeSearch Search { get; }

    public Offer[] Offers { get; }

    /// <summary>For each offer, what the policy expects its component to cost after this mission.</summary>
    public double[] Values { get; }

    public int[] Picks { get; }

    /// <summary>The states that the offers are for.</summary>
    public Part[] Parts { get; private set; } = [];

    /// <summary>False for a simulated break.</summary>
    public bool IsReal { get; private set; }

    /// <summary>Whether some component has no offer within its limits, and was listed as left alone.</summary>
    public bool IsStuck { get; private set; }

    /// <summary>The true hazard over <see cref="Hazard"/>.</summary>
    public double HazardScale { get; set; }

    public double Hazard => stagesHazard + fatal;

    /// <summary>The most that <see cref="Hazard"/> may be.</summary>
    public double MostHazard => Design.MostHazard / HazardScale;

    public double Load { get; private set; }

    /// <summary>Of the actions with their labour.</summary>
    public double Price { get; private set; }

    public double Risk => Precision.Failure(HazardScale * Hazard);

    public bool IsReliableEnough =>
        Hazard <= MostHazard && (Hazard < StageHazards.Down || Stages.Hazards.Max() < StageHazards.Down);

    public ref Offer Picked(int component) => ref Offers[Picks[component]];

    public (int First, int End) OffersOf(int component) => (firsts[component], firsts[component + 1]);

    /// <summary>A simulated break, with figures from tables.</summary>
    public void Open(Part[] parts, bool meetsAlerts = true) => Open(parts, meetsAlerts, real: null);

    /// <summary>A real break, with exact figures and the components' own <c>allow</c> and alerts.</summary>
    public void Open(Part[] parts, Problem problem)
    {
        Open(parts, meetsAlerts: true, problem.Components);
        if (Design.Room.HasRandomTasks)
        {
            tasks = BreakConstraints.For(problem, new SolveEffort(default));
            foreach (ref var offer in Offers.AsSpan(0, firsts[^1]))
            {
                offer.Load = tasks.Load(offer.Duration);
            }
        }
    }

    /// <summary>Works out everything afresh from <see cref="Picks"/>.</summary>
    public void Refresh()
    {
        Load = 0;
        Price = 0;
        fatal = 0;
        stagesHazard = 0;
        for (var component = 0; component < Picks.Length; component++)
        {
            ref var offer = ref Picked(component);
            Load += offer.Load;
            Price += offer.Price;
            fatal += offer.Fatal;
            Stages.Set(component, offer.Works);
        }

        for (var stage = 0; stage < Stages.Hazards.Length; stage++)
        {
            stagesHazard += Stages.Evaluate(stage);
        }

        Effort.Spend(Picks.Length + Stages.Hazards.Length);
    }

    /// <summary>Changes one pick, and its stage's hazard.</summary>
    public void Pick(int component, int offer)
    {
        ref var before = ref Picked(component);
        ref var after = ref Offers[offer];
        Picks[component] = offer;
        Load += after.Load - before.Load;
        Price += after.Price - before.Price;
        fatal += after.Fatal - before.Fatal;
        var stage = Stages.StageOf[component];
        Stages.Set(component, after.Works);
        stagesHazard -= Stages.Hazards[stage];
        stagesHazard += Stages.Evaluate(stage);
    }

    /// <summary>What the picks cost in full; infinity if they do not fit the break or the budget.</summary>
    public double Cost()
    {
        var price = 0.0;
        var longest = -1.0;
        for (var component = 0; component < Picks.Length; component++)
        {
            ref var offer = ref Picked(component);
            price += offer.Price;
            longest = offer.Action is null ? longest : double.MaxNative(longest, offer.Duration);
        }

        var crew = longest < 0 ? 0 : Design.Room.CrewCost(Math.Max(0, Load), longest);
        crew = longest >= 0 && tasks is not null && double.IsFinite(crew) ? CrewCostOfRandomTasks() : crew;
        var cost = longest < 0 ? 0 : Design.Room.Setup + price + crew;
        return cost <= Design.Room.Budget ? cost : double.PositiveInfinity;
    }

    public bool HasWork()
    {
        foreach (var pick in Picks)
        {
            if (Offers[pick].Action is not null)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The components as the picks leave them.</summary>
    public Part[] After() => Array.ConvertAll(Picks, pick => Offers[pick].After);

    private void Open(Part[] parts, bool meetsAlerts, IReadOnlyList<Component>? real)
    {
        Parts = parts;
        IsReal = real is not null;
        IsStuck = false;
        HazardScale = Design.HazardScale;
        tasks = null;
        var count = 0;
        for (var number = 0; number < parts.Length; number++)
        {
            var type = Design.TypeAt[number];
            var component = real?[number];
            var alert =
                component is not null ? OptionSet.EnforcedAlert(component, type.Type)
                : meetsAlerts ? type.AlertOf(parts[number])
                : null;
            var listed = type.Offers(parts[number], alert, component, Offers.AsSpan(count));
            if (listed == 0)
            {
                IsStuck = true;
                type.LeaveAlone(parts[number], isExact: false, ref Offers[count]);
            }

            Picks[number] = count;
            count += Math.Max(1, listed);
            firsts[number + 1] = count;
        }

        Effort.Spend(StepsPerOffer * count);
    }

    private double CrewCostOfRandomTasks()
    {
        var jobs = Picks.Select(pick => Offers[pick]).Where(offer => offer.Action is not null);
        var staffing = tasks!.Staff([.. jobs.Select(offer => offer.Duration)]);
        return staffing.People > 0 ? staffing.Cost : double.PositiveInfinity;
    }
}
