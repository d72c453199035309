using SelMaint.Planning.Simulation;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Horizons;

/// <summary>
/// Learns how to decide a design's breaks so that the cost over its horizon is least, where every later mission and
/// break is like the first.
/// </summary>
/// <remarks>
/// <para>
/// Method: the system is cut into components, each a Markov decision process that is charged for what it does to the
/// rest: failures by its importance, visits and time. The values of their states add up, and a
/// <see cref="TariffSearch"/> tunes the charges by simulating the whole system. A system of a few components also gets
/// <see cref="JointValues"/>. The policies then meet one break at a time on new luck, and the cheapest is kept.
/// </para>
/// <para>
/// Limits: nothing is proved. All work is counted and all luck is seeded, so the same design is learned alike on any
/// number of cores and under any load.
/// </para>
/// </remarks>
/// <param name="effort">The share of the usual work to spend, which only tests of other things than cost lower.</param>
internal sealed class DesignLearner(DesignModel design, CancellationToken cancellation, double effort = 1)
{
    // In steps of about 10 ns, for each square root of a component: a large system's runs are steadier, but dearer.
    private const double StepsForTuning = 25e6;
    private const double StepsForComparing = 2e6;

    // Beside fine joint values, the additive ones only price sensors' readings and single actions.
    private const double ShareOfTuningBesideJoint = 0.1;

    // A policy with less theory behind it must be cheaper by this many standard errors.
    private const double ErrorsToOverrule = 2;

    private const int PilotMissions = 40;

    // What a policy is tuned for if the long run's would pay too late. Fewer give away more of the later missions.
    private const int MissionsToPayWithin = 100;

    // Enough for an interval, and few enough that each can be long.
    private const int Runs = 8;

    private const int PilotSeed = -100;
    private const int ComparingSeed = -300;

    private readonly int later = design.Later;
    private readonly double size = effort * Math.Sqrt(design.Count);

    public LearnedDesign Learn()
    {
        var oneBreak = AdditivePolicy.OneBreakAtATime(design);
        var pilot = new Trial(design, PilotMissions, PilotSeed, cancellation) { WeighsComponents = true };
        var starts = Staggered(Runs);
        design.HazardScale = design.HasExactHazards ? 1 : HazardScaleAt(starts[..4]);
        var first = pilot.Run(oneBreak, starts);
        var joint = JointValues.TrySolve(design, effort, cancellation);

        var (guesses, seeds) = FirstGuesses(first);
        var solver = new ValueSolver(design, Layers.Endless, withConditions: false);
        var reference = solver.Solve(guesses[0], cancellation);
        solver.KeepLatest();
        var second = (pilot with { Seed = PilotSeed + 1 }).Run(
            new AdditivePolicy(reference, guesses[0].Weights(design)),
            starts
        );
        var typical = Array.ConvertAll(second, run => run.End);
        var sizes = new TrialSize(design, typical, second.Average(run => run.Steps) / PilotMissions, cancellation);
        var tuned = sizes.Later == Layers.Endless ? solver : solver.For(later, withConditions: false);
        var steps = StepsForTuning * size * (joint?.IsFine == true ? ShareOfTuningBesideJoint : 1);
        var tariff = new TariffSearch(design, tuned, sizes).Run(guesses, seeds, steps);
        var values = tuned.For(later, withConditions: true).Solve(tariff, cancellation);
        if (joint is null && sizes.Later == Layers.Endless && PaysTooLate(values, tariff, sizes))
        {
            var anew = new ValueSolver(design, Layers.Endless, withConditions: false);
            var early = sizes with { Typical = starts, FirstMissions = MissionsToPayWithin };
            tariff = new TariffSearch(design, anew, early).Run(guesses, seeds, steps);
            values = anew.For(later, withConditions: true).Solve(tariff, cancellation);
        }

        var control = new NoiseControl(design, values);

        IPolicy additive = new AdditivePolicy(values, tariff.Weights(design));
        IPolicy baseline = joint is null ? oneBreak : new JointPolicy(null, null);
        var policy = joint is null ? additive : new JointPolicy(joint, values);
        var runs = Judge(policy, sizes, control);
        if (
            joint is { IsExact: false }
            && Judge(additive, sizes, control) is var rivals
            && Samples.IsCheaper(rivals, runs, design, ErrorsToOverrule)
        )
        {
            policy = additive;
            runs = rivals;
        }

        var baselineRuns = Judge(baseline, sizes, control);
        var isNoGain = joint?.IsExact != true && !Samples.IsCheaper(runs, baselineRuns, design, errors: 0);
        return new LearnedDesign(design, isNoGain ? baseline : policy, baseline, values)
        {
            Control = control,
            Runs = isNoGain ? baselineRuns : runs,
            BaselineRuns = baselineRuns,
            StepsPerBreak = sizes.StepsPerBreak,
            Size = values.Size + (joint?.Size ?? 0),
        };
    }

    // A lognormal hazard falls for ever in the end, so the long run can be cheapest by way of years that are dearer
    // than one break at a time. That saving rests on ages beyond any data, and is not worth them.
    private bool PaysTooLate(LifeValues values, Tariff tariff, TrialSize sizes)
    {
        if (!Array.Exists(design.Types, type => type.Type.Lifetime is LognormalLifetime))
        {
            return false;
        }

        var fromNew = sizes with
        {
            Typical = [Array.ConvertAll(design.TypeAt, type => type.New)],
            FirstMissions = PilotMissions,
        };
        var (trial, starts) = fromNew.Sized(StepsForComparing * size, PilotSeed + 2);
        var ahead = trial.Run(new AdditivePolicy(values, tariff.Weights(design)), starts);
        return Samples.IsCheaper(trial.Run(AdditivePolicy.OneBreakAtATime(design), starts), ahead, design, errors: 0);
    }

    // On luck that nothing was tuned on. In the long run, a policy first gets time to reach its own ways.
    private RunRecord[] Judge(IPolicy policy, TrialSize sizes, NoiseControl control)
    {
        var (trial, starts) = sizes.Sized(StepsForComparing * size, ComparingSeed, Runs);
        if (trial.Later == Layers.Endless)
        {
            var settling = trial with
            {
                Missions = Math.Max(PilotMissions, trial.Missions / 4),
                Seed = ComparingSeed - 1,
            };
            starts = Array.ConvertAll(settling.Run(policy, starts), run => run.End);
        }

        return (trial with { Control = control }).Run(policy, starts);
    }

    // Components of all ages, as in a fleet that has long been running. All new would wear out in waves.
    private Part[][] Staggered(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(run => new RandomDraws(PilotSeed, run, -1))
                .Select(draws =>
                    design.TypeAt.Select((type, component) => Aged(type, draws.Luck(component))).ToArray()
                ),
        ];

    private Part Aged(TypeModel type, double share)
    {
        var part = type.New;
        var limits = Enumerable.Range(0, part.Used.Length).ToList();
        part.Age = type.Ages ? Math.Floor(share * type.OldAge / 3 / design.Mission.Mean) * design.Mission.Mean : 0;
        part.SinceService = part.Age;
        part.Used = [.. limits.Select(limit => Math.Max(0, share * type.RoomIn(limit)))];
        return part;
    }

    private double HazardScaleAt(Part[][] states)
    {
        var exact = MissionReliability.For(design.Problem);
        var ratios = states.Select(parts =>
            design.WithChoice(choice =>
            {
                Trial.Decide(AdditivePolicy.OneBreakAtATime(design), choice, parts, 0);
                return -exact(choice.After().Select(part => part.State)) / choice.Hazard;
            })
        );
        return ratios.Where(ratio => ratio > 0 && double.IsFinite(ratio)).DefaultIfEmpty(1).Average();
    }

    // Failures are charged what they cost, and a limit on reliability a part of what is being spent to keep it.
    private (Tariff[] Guesses, Dictionary<Term, double> Seeds) FirstGuesses(RunRecord[] runs)
    {
        var visit = design.Room.LeastVisit;
        var cost = runs.Average(run => run.Cost);
        var load = runs.Average(run => run.Load);
        var ofFailure = design.FailureCost * Math.Exp(-runs.Average(run => run.Hazard));
        var ofLimit = 0.3 * cost / Math.Max(design.MostHazard, 1e-12);
        var price = ofFailure + ofLimit + (visit / 2);
        var terms = new double[(int)Term.FirstType + design.Types.Length];
        Array.Fill(terms, 1);
        var guess = new Tariff(terms, Tariff.ImportancesIn(runs))
            .With(Term.HazardPrice, price)
            .With(Term.Downtime, 2)
            .With(Term.Margin, 0)
            .With(Term.OwnVisit, 0.3)
            .With(Term.Wait, visit > 0 ? Math.Max(1, (1 / Math.Max(1e-3, runs.Average(run => run.Visits))) - 1) : 0)
            .With(Term.TimePrice, 0);
        var seeds = new Dictionary<Term, double>
        {
            [Term.HazardPrice] = price,
            [Term.Downtime] = 1,
            [Term.Margin] = price / 4,
            [Term.Scale] = 1,
        };
        if (visit > 0)
        {
            seeds[Term.VisitShare] = 1;
            seeds[Term.OwnVisit] = 0.3;
            seeds[Term.Wait] = 1;
        }

        if (load > 0 && (load > design.Room.MostLoad / 8 || design.Problem.Break?.Extension is not null))
        {
            seeds[Term.TimePrice] = cost / load / 4;
        }

        Tariff[] guesses =
        [
            guess,
            guess.With(Term.HazardPrice, ofFailure),
            guess.With(Term.Margin, price),
            guess.With(Term.Downtime, 0),
            guess.With(Term.HazardPrice, price / 4).With(Term.Scale, 1.3),
            guess.With(Term.Margin, 3 * price).With(Term.VisitShare, 2).With(Term.OwnVisit, 0.9),
        ];
        return (guesses, seeds);
    }
}
