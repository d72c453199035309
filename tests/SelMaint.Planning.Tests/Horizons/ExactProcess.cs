using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Tests.Horizons;

/// <summary>
/// A small system of Weibull components as a Markov decision process over every state that it can reach, straight from
/// the model's definitions. A failed component can only be replaced, and a mission runs its full length. Ages stop at
/// 11 missions and hazard factors after 5 services, which no sensible policy comes near.
/// </summary>
internal sealed class ExactProcess
{
    private const int OldestInMissions = 11;
    private const int MostServices = 5;

    private readonly Problem problem;
    private readonly Life[] lives;
    private readonly int[] strides;
    private readonly bool[] works;

    // By the state after a break.
    private readonly double[] reliabilities;

    public ExactProcess(Problem problem)
    {
        this.problem = problem;
        var mission = ((FixedDuration)problem.Mission.Duration).Value;
        lives = [.. problem.Components.Select(component => new Life(problem.Types[component.Type], mission))];
        strides =
        [
            .. Enumerable
                .Range(0, lives.Length + 1)
                .Select(count => lives[..count].Aggregate(1, (all, life) => all * life.States.Count)),
        ];
        var ids = problem.Components.Select(component => component.Id).ToList();
        works =
        [
            .. Enumerable
                .Range(0, 1 << lives.Length)
                .Select(alive => Works(problem.Structure, id => ((alive >> ids.IndexOf(id)) & 1) == 1)),
        ];
        reliabilities = [.. Enumerable.Range(0, strides[^1]).Select(state => Reliability(state, 0, 0))];
    }

    /// <summary>The least cost per mission in the long run, by relative value iteration.</summary>
    public double Best()
    {
        var plans = AllPlans();
        var values = new double[plans.Length];
        while (true)
        {
            var next = Improved(plans, values);
            var least = Enumerable.Range(0, values.Length).Min(state => next[state] - values[state]);
            var most = Enumerable.Range(0, values.Length).Max(state => next[state] - values[state]);
            if (most - least < 2e-5 * most)
            {
                return (least + most) / 2;
            }

            values = [.. next.Select((value, state) => (0.7 * (value - next[0])) + (0.3 * values[state]))];
        }
    }

    /// <summary>The least cost per mission over so many missions from the problem's own state.</summary>
    public double Best(int missions)
    {
        var plans = AllPlans();
        var values = Enumerable
            .Range(0, missions)
            .Aggregate(new double[plans.Length], (later, _) => Improved(plans, later));
        return values[Start] / missions;
    }

    /// <summary>The long-run cost per mission of a policy, which is asked at every state that it leads to.</summary>
    public double CostOf(Func<Problem, Dictionary<string, string>> policy)
    {
        var decided = new Dictionary<int, (int After, double Cost)>();
        var shares = new Dictionary<int, double> { [Start] = 1 };
        var before = double.NaN;
        var calm = 0;
        while (calm < 5)
        {
            var next = shares.ToDictionary(entry => entry.Key, entry => 0.3 * entry.Value);
            var cost = Advance(shares, 0.7, next, state =>
                decided.TryGetValue(state, out var known) ? known : decided[state] = Decided(state, policy(At(state)))
            );
            calm = Math.Abs(cost - before) < 1e-6 * cost ? calm + 1 : 0;
            before = cost;
            shares = next;
        }

        return before;
    }

    /// <summary>The cost per mission of a policy that is told, at each break, how many missions are left.</summary>
    public double CostOf(Func<Problem, Dictionary<string, string>> policy, int missions)
    {
        var shares = new Dictionary<int, double> { [Start] = 1 };
        var total = 0.0;
        for (var left = missions; left > 0; left--)
        {
            var next = new Dictionary<int, double>();
            total += Advance(shares, 1, next, state =>
                Decided(state, policy(At(state) with { Horizon = Horizon.Of(left) }))
            );
            shares = next;
        }

        return total / missions;
    }

    private int Start =>
        problem
            .Components.Select(
                (each, place) =>
                    strides[place]
                    * lives[place].States.IndexOf(each.State.Working ? new(each.State.Age, 0, 0) : Wear.Failed)
            )
            .Sum();

    private static bool Works(Block block, Func<string, bool> alive) =>
        block switch
        {
            ComponentBlock single => alive(single.Id),
            SeriesBlock series => series.Parts.All(part => Works(part, alive)),
            ParallelBlock parallel => parallel.Parts.Any(part => Works(part, alive)),
            _ => ((AtLeastBlock)block).Parts.Count(part => Works(part, alive)) >= ((AtLeastBlock)block).Needed,
        };

    private int Own(int state, int place) => state / strides[place] % lives[place].States.Count;

    private double Reliability(int state, int place, int alive) =>
        place == lives.Length
            ? (works[alive] ? 1 : 0)
            : double.Lerp(
                Reliability(state, place + 1, alive),
                Reliability(state, place + 1, alive | (1 << place)),
                lives[place].Survives[Own(state, place)]
            );

    private (int After, double Cost)[][] AllPlans()
    {
        var all = new (int, double)[strides[^1]][];
        var found = new List<(int, double)>();
        for (var state = 0; state < all.Length; state++)
        {
            found.Clear();
            List(state, 0, 0, 0, 0);
            all[state] = [.. found];
        }

        return all;

        void List(int state, int place, int after, double price, double time)
        {
            if (place < lives.Length)
            {
                foreach (var (action, own) in lives[place].Choices[Own(state, place)])
                {
                    List(
                        state,
                        place + 1,
                        after + (own * strides[place]),
                        price + (action?.Cost ?? 0),
                        time + (action?.Duration ?? 0)
                    );
                }
            }
            else if (CostAt(after, price, time) is { } cost)
            {
                found.Add((after, cost));
            }
        }
    }

    private double? CostAt(int after, double price, double time) =>
        reliabilities[after] > 0 && reliabilities[after] >= (problem.MinReliability ?? 0)
            ? price + (time > 0 ? problem.Costs.Setup : 0) + (problem.Costs.Failure * (1 - reliabilities[after]))
            : null;

    private double[] Improved((int After, double Cost)[][] plans, double[] later)
    {
        // One component at a time, each either gets a mission older or fails.
        var expected = later;
        for (var place = 0; place < lives.Length; place++)
        {
            var life = lives[place];
            var source = expected;
            expected = new double[later.Length];
            for (var state = 0; state < later.Length; state++)
            {
                var own = Own(state, place);
                var ifFailed = source[state + ((life.Failed - own) * strides[place])];
                var ifOlder = source[state + ((life.Older[own] - own) * strides[place])];
                expected[state] = ifFailed + (life.Survives[own] * (ifOlder - ifFailed));
            }
        }

        var values = new double[later.Length];
        for (var state = 0; state < later.Length; state++)
        {
            values[state] = double.PositiveInfinity;
            foreach (var (after, cost) in plans[state])
            {
                values[state] = Math.Min(values[state], cost + expected[after]);
            }
        }

        return values;
    }

    // States that are all but never reached are not followed further.
    private double Advance(
        Dictionary<int, double> shares,
        double part,
        Dictionary<int, double> next,
        Func<int, (int After, double Cost)> decide
    )
    {
        var total = 0.0;
        foreach (var (state, share) in shares.Where(entry => entry.Value > 1e-10))
        {
            var (after, cost) = decide(state);
            total += share * cost;
            Spread(after, 0, 0, part * share);
        }

        return total;

        void Spread(int after, int place, int state, double chance)
        {
            if (place == lives.Length || chance == 0)
            {
                next[state] = next.GetValueOrDefault(state) + chance;
                return;
            }

            var life = lives[place];
            var own = Own(after, place);
            Spread(after, place + 1, state + (life.Older[own] * strides[place]), chance * life.Survives[own]);
            Spread(after, place + 1, state + (life.Failed * strides[place]), chance * (1 - life.Survives[own]));
        }
    }

    private (int After, double Cost) Decided(int state, Dictionary<string, string> plan)
    {
        var taken = problem
            .Components.Select(
                (each, place) =>
                    lives[place]
                        .Choices[Own(state, place)]
                        .Single(choice => choice.Action?.Id == plan.GetValueOrDefault(each.Id))
            )
            .ToList();
        var after = taken.Select((choice, place) => choice.After * strides[place]).Sum();
        var cost = CostAt(
            after,
            taken.Sum(choice => choice.Action?.Cost ?? 0),
            taken.Sum(choice => choice.Action?.Duration ?? 0)
        );
        return (after, cost ?? throw new InvalidOperationException("A plan is not reliable enough."));
    }

    private Problem At(int state) =>
        problem with
        {
            Components =
            [
                .. problem.Components.Select(
                    (each, place) => each with { State = lives[place].StateOf(Own(state, place)) }
                ),
            ],
        };

    /// <param name="Kept">The age after the last service, where that matters.</param>
    private readonly record struct Wear(double Age, double Kept, int Services)
    {
        public static Wear Failed => new(-1, 0, 0);
    }

    /// <summary>Every state of one component, numbered. A type has a replacement, and at most one service.</summary>
    private sealed class Life
    {
        private readonly double wearing;

        public Life(ComponentType type, double mission)
        {
            var (shape, scale) = (WeibullLifetime)type.Lifetime;
            wearing = type.Actions.Max(action => action.Effect.HazardFactor[0]);
            Failed = Number(Wear.Failed);
            for (var own = 0; own < States.Count; own++)
            {
                var wear = States[own];
                var hazard = Math.Pow((wear.Age + mission) / scale, shape) - Math.Pow(wear.Age / scale, shape);
                var isTooOld = wear.Age + mission > OldestInMissions * mission;
                Survives.Add(own == Failed ? 0 : Math.Exp(-Math.Pow(wearing, wear.Services) * hazard));
                Older.Add(own == Failed || isTooOld ? own : Number(wear with { Age = wear.Age + mission }));
                var offered = type.Actions.Where(action => action.AppliesTo(own != Failed));
                Choices.Add([(null, own), .. offered.Select(action => (action, Number(After(wear, action.Effect))))]);
            }
        }

        public List<Wear> States { get; } = [new(0, 0, 0)];

        public int Failed { get; }

        public List<double> Survives { get; } = [];

        public List<int> Older { get; } = [];

        public List<(MaintenanceAction? Action, int After)[]> Choices { get; } = [];

        public ComponentState StateOf(int own) =>
            new()
            {
                Working = own != Failed,
                Age = Math.Max(0, States[own].Age),
                AgeAfterLastMaintenance = States[own].Kept,
                HazardFactor = Math.Pow(wearing, States[own].Services),
            };

        // A service takes off all of the age, or a half of what was gathered since the last, so ages stay few.
        private Wear After(Wear wear, MaintenanceEffect effect)
        {
            var age = wear.Kept + (effect.AgeFactor[0] * (wear.Age - wear.Kept));
            return effect.Renews
                ? new(0, 0, 0)
                : new(age, age, Math.Min(MostServices, wear.Services + (wearing > 1 ? 1 : 0)));
        }

        private int Number(Wear wear)
        {
            if (!States.Contains(wear))
            {
                States.Add(wear);
            }

            return States.IndexOf(wear);
        }
    }
}
