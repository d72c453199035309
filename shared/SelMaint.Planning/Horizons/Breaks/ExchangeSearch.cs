using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Horizons;

/// <summary>What a break's objective counts beside its cost and the offers' values.</summary>
/// <param name="FailureCost">For the chance that this mission fails.</param>
/// <param name="Margin">For each unit of hazard: reliability in hand puts off later work.</param>
/// <param name="Visit">Added to the set-up, or taken off it: a visit now puts off the next.</param>
/// <param name="Time">For each unit of load, where breaks are short.</param>
internal readonly record struct BreakWeights(double FailureCost, double Margin = 0, double Visit = 0, double Time = 0);

/// <summary>
/// Picks an offer for each component so that cost, values and weights add up to little, within all limits. It takes
/// microseconds, which the proving search cannot, so that the policy that is simulated is the one that is followed.
/// </summary>
/// <remarks>
/// <para>
/// Method: reliability is linear in each component's, so importances give the effect of every single change. From the
/// cheapest offers it makes the changes that pay, then buys reliability at the best rate until there is enough, and
/// then drops and adds what the limits leave room for. Work that does not fit is planned again with rising prices on
/// time and money. At a real break of a small system each action is then banned in turn, and the plan mended without
/// it; learning leaves that out, since twice the breaks serve it better.
/// </para>
/// <para>Limits: it proves nothing, and where the limits leave very few plans it may find none.</para>
/// </remarks>
internal sealed class ExchangeSearch(BreakChoice choice)
{
    // Beyond this many components no one action matters enough to be worth banning.
    private const int MostComponentsToExchange = 30;

    // One or two are usual. This only ends a loop that rounding keeps going.
    private const int MostChangesOfAComponent = 8;

    // A gain below this share of the amounts that are compared may be rounding.
    private const double LeastGain = 1e-9;

    // The price of the whole break, and of the whole budget, as multiples of what the work that did not fit was worth.
    private static readonly double[] Pressures = [0.1, 0.25, 0.6, 1.5, 4, 20, 1e4];

    private readonly Offer[] offers = choice.Offers;
    private readonly int[] picks = choice.Picks;
    private readonly StageHazards stages = choice.Stages;
    private readonly BreakRoom room = choice.Design.Room;
    private readonly double[] scores = new double[choice.Offers.Length];
    private readonly int[] saved = new int[choice.Picks.Length];
    private readonly int[] fitting = new int[choice.Picks.Length];
    private readonly PriorityQueue<Move, double> rates = new();
    private readonly double leastGain = LeastGain * choice.Design.NoPlanPenalty;
    private BreakWeights weights;
    private double hazardPrice;

    // Whether the break could not hold all the work that was worth doing.
    private bool isFull;

    /// <summary>The objective of the picks; infinity if they break a limit.</summary>
    public double Worth(BreakWeights by)
    {
        var worth = choice.IsReliableEnough ? choice.Cost() : double.PositiveInfinity;
        foreach (var pick in picks)
        {
            worth += choice.Values[pick];
        }

        var visit = by.Visit != 0 && choice.HasWork() ? by.Visit : 0;
        return worth + visit + (by.Time * choice.Load) + (by.Margin * choice.Hazard) + (by.FailureCost * choice.Risk);
    }

    /// <summary>For a choice that has just been opened and given its values. False if no plan was found.</summary>
    public bool Run(BreakWeights by)
    {
        weights = by;
        isFull = false;
        if (choice.IsStuck)
        {
            return false;
        }

        PickFirstOffers();
        var ofFirstOffers = Worth(by);
        if (TryFit())
        {
            Polish();
            Exchange();
            if (!(ofFirstOffers <= Worth(by) + leastGain))
            {
                return true;
            }
        }

        PickFirstOffers();
        return double.IsFinite(ofFirstOffers);
    }

    /// <summary>For a break with no plan: gains reliability at the best rate for as long as the work fits.</summary>
    public void PickMostReliable()
    {
        for (var offer = 0; offer < scores.Length; offer++)
        {
            var price = offers[offer].Price;
            scores[offer] = UseOf(offers[offer].Load, price) + (LeastGain * price / (1 + choice.Design.DearestAction));
        }

        hazardPrice = 0;
        PickLeastScores();
        QueueAllStages(mustFit: true);
        while (rates.TryDequeue(out var move, out _))
        {
            if (HasRoomFor(move.Component, move.Offer))
            {
                Make(move);
            }

            Queue(stages.StageOf[move.Component], mustFit: true);
        }
    }

    private bool TryFit()
    {
        Score(pressure: 0);
        if (!TryReach())
        {
            return false;
        }

        var worth = choice.Price + choice.Design.NoPlanPenalty + leastGain;
        for (var attempt = 0; !double.IsFinite(choice.Cost()); attempt++)
        {
            isFull = true;
            if (attempt == Pressures.Length)
            {
                return false;
            }

            Score(Pressures[attempt] * worth);
            if (!TryReach())
            {
                return false;
            }
        }

        if (isFull)
        {
            Score(pressure: 0);
        }

        return true;
    }

    private void Score(double pressure)
    {
        var perLoad = weights.Time + room.CrewPerLoad;
        var count = choice.OffersOf(picks.Length - 1).End;
        for (var index = 0; index < count; index++)
        {
            ref var offer = ref offers[index];
            var squeeze = pressure > 0 ? pressure * UseOf(offer.Load, offer.Price) : 0;
            scores[index] = offer.Price + choice.Values[index] + (perLoad * offer.Load) + squeeze;
        }
    }

    // The share of the break and of the budget that some work takes.
    private double UseOf(double load, double price) =>
        (load / (room.MostLoad + 1e-100)) + (price / (room.Budget + 1e-100));

    // The best picks under the scores that are reliable enough, whether they fit or not.
    private bool TryReach()
    {
        PickLeastScores();

        // The cost of failure is concave in the hazard, so its slope is taken at the top and again where that leads.
        hazardPrice = weights.Margin + (weights.FailureCost * choice.HazardScale);
        for (var round = 0; round < (weights.FailureCost > 0 ? 2 : 1); round++)
        {
            for (var stage = 0; stage < stages.Members.Length; stage++)
            {
                Settle(stage);
            }

            var hazard = Math.Min(choice.Hazard, choice.MostHazard);
            hazardPrice =
                weights.Margin + (weights.FailureCost * choice.HazardScale * Math.Exp(-choice.HazardScale * hazard));
        }

        return TryMeetLimit();
    }

    private void PickFirstOffers()
    {
        for (var component = 0; component < picks.Length; component++)
        {
            picks[component] = choice.OffersOf(component).First;
        }

        choice.Refresh();
    }

    private void PickLeastScores()
    {
        for (var component = 0; component < picks.Length; component++)
        {
            picks[component] = LeastScore(component);
        }

        choice.Refresh();
        for (var stage = 0; stage < stages.Members.Length; stage++)
        {
            stages.Weigh(stage);
        }
    }

    private int LeastScore(int component)
    {
        var (best, end) = choice.OffersOf(component);
        for (var offer = best + 1; offer < end; offer++)
        {
            best = scores[offer] < scores[best] - leastGain ? offer : best;
        }

        return best;
    }

    // Gets the stage going, and makes the changes in it that pay.
    private void Settle(int stage)
    {
        Revive(stage);
        if (hazardPrice > 0)
        {
            MakeGains(stages.Members[stage], isBounded: false);
        }
    }

    private void MakeGains(int[] components, bool isBounded)
    {
        var left = MostChangesOfAComponent * components.Length;
        while (left-- > 0 && BestGain(components, isBounded) is { Found: true } move)
        {
            Make(move);
        }
    }

    private void Revive(int stage)
    {
        while (stages.Hazards[stage] >= StageHazards.Down)
        {
            var move = BestRate(stages.Members[stage], price: 0, mostGain: StageHazards.Down, mustFit: false);
            if (!move.Found)
            {
                return;
            }

            Make(move);
        }
    }

    private bool TryMeetLimit()
    {
        if (choice.Hazard > choice.MostHazard)
        {
            QueueAllStages(mustFit: false);
        }

        while (choice.Hazard > choice.MostHazard && rates.TryDequeue(out var move, out _))
        {
            var missing = choice.Hazard - choice.MostHazard;
            if (-move.Rise <= missing)
            {
                Make(move);
                Queue(stages.StageOf[move.Component], mustFit: false);
                continue;
            }

            // Near the end, what a change gains beyond the need is worth nothing.
            Make(BestRate(stages.All, hazardPrice, missing, mustFit: false) is { Found: true } last ? last : move);
            if (choice.Hazard > choice.MostHazard)
            {
                QueueAllStages(mustFit: false);
            }
        }

        return choice.IsReliableEnough;
    }

    private void QueueAllStages(bool mustFit)
    {
        rates.Clear();
        for (var stage = 0; stage < stages.Members.Length; stage++)
        {
            Queue(stage, mustFit);
        }
    }

    private void Queue(int stage, bool mustFit)
    {
        if (BestRate(stages.Members[stage], hazardPrice, double.PositiveInfinity, mustFit) is { Found: true } move)
        {
            rates.Enqueue(move, move.Rank);
        }
    }

    // Makes the single changes that pay and keep every limit. A crew's steps in cost can still undo the whole.
    private void Polish()
    {
        picks.CopyTo(fitting, 0);
        MakeGains(stages.All, isBounded: true);
        if (!double.IsFinite(choice.Cost()) || !choice.IsReliableEnough)
        {
            Restore(fitting);
        }
    }

    private void Exchange()
    {
        if (!choice.IsReal || picks.Length > MostComponentsToExchange)
        {
            return;
        }

        var best = Worth(weights);
        for (var component = 0; component < picks.Length; component++)
        {
            var banned = picks[component];
            var (first, end) = choice.OffersOf(component);
            if (offers[banned].Action is null || end - first == 1)
            {
                continue;
            }

            picks.CopyTo(saved, 0);
            var score = scores[banned];
            scores[banned] = double.PositiveInfinity;
            Make(new(component, LeastScore(component), 0, 0));
            Settle(stages.StageOf[component]);
            var isMended = TryMeetLimit();
            if (isMended)
            {
                Polish();
            }

            scores[banned] = score;
            var worth = isMended ? Worth(weights) : double.PositiveInfinity;
            if (worth < best - leastGain)
            {
                best = worth;
            }
            else
            {
                Restore(saved);
            }
        }
    }

    private void Restore(int[] earlier)
    {
        for (var component = 0; component < picks.Length; component++)
        {
            if (picks[component] != earlier[component])
            {
                Make(new(component, earlier[component], 0, 0));
            }
        }
    }

    private void Make(Move move)
    {
        choice.Pick(move.Component, move.Offer);
        stages.Weigh(stages.StageOf[move.Component]);
    }

    // The change that pays most; in a break that is full, most for the room that it takes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Move BestGain(int[] components, bool isBounded)
    {
        var best = new Move(-1, -1, 0, -leastGain);
        var spare = isBounded ? choice.MostHazard - choice.Hazard : double.PositiveInfinity;
        foreach (var component in components)
        {
            var (first, end) = choice.OffersOf(component);
            var pick = picks[component];
            for (var offer = first; offer < end; offer++)
            {
                // The share that is lost is at most the rise in hazard, and takes no logarithm.
                var dearer = scores[offer] - scores[pick];
                var (lost, fatal) = Loss(component, offer);
                if (!(dearer + (hazardPrice * (lost + fatal)) < -leastGain) || lost + fatal > spare || lost >= 1)
                {
                    continue;
                }

                var rise = Rise(lost);
                var change = dearer + (hazardPrice * (rise + fatal));
                var stopsStage = rise > 0 && stages.Hazards[stages.StageOf[component]] + rise >= StageHazards.Down;
                if (
                    change >= -leastGain
                    || rise + fatal > spare
                    || stopsStage
                    || (isBounded && !HasRoomFor(component, offer))
                )
                {
                    continue;
                }

                var use = UseOf(offers[offer].Load - offers[pick].Load, offers[offer].Price - offers[pick].Price);
                var rank = isBounded && isFull ? change / Math.Clamp(use, 1e-6, 1) : change;
                best = rank < best.Rank ? new(component, offer, rise + fatal, rank) : best;
            }
        }

        choice.Effort.Spend(2 * components.Length);
        return best;
    }

    // The change that lowers the hazard at the least cost for each unit.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Move BestRate(int[] components, double price, double mostGain, bool mustFit)
    {
        var best = new Move(-1, -1, 0, double.PositiveInfinity);
        foreach (var component in components)
        {
            var (first, end) = choice.OffersOf(component);
            var pick = picks[component];
            for (var offer = first; offer < end; offer++)
            {
                var (lost, fatal) = Loss(component, offer);
                var dearer = scores[offer] - scores[pick];

                // The share that is gained is at least the fall in hazard, so most offers need no logarithm.
                var most = double.MinNative(-(lost + fatal), mostGain);
                var least = dearer + (price * (lost + fatal));
                if (!(most > 0) || lost >= 1 || (least >= 0 && least >= best.Rank * most))
                {
                    continue;
                }

                var rise = Rise(lost) + fatal;
                var rate = (dearer + (price * rise)) / double.MinNative(-rise, mostGain);
                if (
                    rise < -LeastGain * stages.Hazards[stages.StageOf[component]]
                    && rate < best.Rank
                    && (!mustFit || HasRoomFor(component, offer))
                )
                {
                    best = new(component, offer, rise, rate);
                }
            }
        }

        choice.Effort.Spend(3 * components.Length);
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Rise(double lost) => Math.Abs(lost) < 1e-3 ? Precision.Hazard(lost) : -Math.Log(1 - lost);

    // The share of the stage's reliability that is lost by taking the offer, and the rise in propagating hazard.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Lost, double Fatal) Loss(int component, int offer)
    {
        ref var from = ref offers[picks[component]];
        ref var to = ref offers[offer];
        return (stages.Importances[component] * (from.Works - to.Works), to.Fatal - from.Fatal);
    }

    private bool HasRoomFor(int component, int offer)
    {
        ref var from = ref offers[picks[component]];
        var load = choice.Load + offers[offer].Load - from.Load;
        var price = choice.Price + offers[offer].Price - from.Price;
        return load <= room.MostLoad
            && room.Setup + price + Math.Max(room.CrewPerLoad * load, room.LeastVisit - room.Setup) <= room.Budget;
    }

    /// <param name="Rise">In the system's hazard.</param>
    /// <param name="Rank">The lowest is the best.</param>
    private readonly record struct Move(int Component, int Offer, double Rise, double Rank)
    {
        public bool Found => Component >= 0;
    }
}
