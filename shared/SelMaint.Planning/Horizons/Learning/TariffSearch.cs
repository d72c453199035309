namespace SelMaint.Planning.Horizons;

/// <summary>Finds the tariff under which the additive policy costs least in simulation.</summary>
/// <remarks>
/// <para>
/// Method: a pattern search. Each term in turn is multiplied and divided by a step, and goes on that way for as long as
/// the same simulated luck comes out cheaper. Each round
/// has a smaller step and new luck.
/// </para>
/// <para>
/// Limits: it finds a local optimum, to within the simulation's noise, and ends after a counted amount of work.
/// </para>
/// </remarks>
internal sealed class TariffSearch(DesignModel design, ValueSolver solver, TrialSize size)
{
    // A gain of less than this many standard errors is as likely to be luck.
    private const double ErrorsToAccept = 0.7;
    private const int MostMovesInARow = 4;

    // About how many tariffs are tried, and how many more for each type. The work is shared out among them.
    private const int UsualTrials = 50;
    private const int TrialsOfAType = 5;
    private const int MostTypesTuned = 24;
    private const int Seed = -200;

    private static readonly double[] StepSizes = [3, 2, 1.5];

    private Tariff best = null!;
    private RunRecord[] record = [];
    private Trial trial = null!;
    private Part[][] starts = [];
    private long simulated;

    /// <param name="guesses">Where to start. The best is taken.</param>
    /// <param name="seeds">For each term that is tuned, a value of the right size to try in place of 0.</param>
    /// <param name="steps">The work to spend.</param>
    public Tariff Run(Tariff[] guesses, Dictionary<Term, double> seeds, double steps)
    {
        var types = design.Types.Length is > 1 and <= MostTypesTuned ? design.Types.Length : 0;
        var ofTypes = Enumerable.Range(0, types).Select(type => Term.FirstType + type).ToList();
        best = guesses[0];
        for (var round = 0; round < StepSizes.Length && IsAffordable(); round++)
        {
            (trial, starts) = size.Sized(0.8 * steps / (UsualTrials + (TrialsOfAType * types)), Seed + round);
            trial = trial with { Control = new NoiseControl(design, solver.Solve(best, trial.Cancellation)) };
            solver.KeepLatest();
            record = Simulate(best, trial with { WeighsComponents = true });
            Tariff[] others = round == 0 ? guesses[1..] : [best with { Importances = Tariff.ImportancesIn(record) }];
            foreach (var other in others.TakeWhile(_ => IsAffordable()))
            {
                TryOut(other);
            }

            foreach (var term in seeds.Keys.Order().Concat(round < 2 ? ofTypes : []).TakeWhile(_ => IsAffordable()))
            {
                Tune(term, StepOf(term, round), seeds.GetValueOrDefault(term, 1));
            }
        }

        return best;

        bool IsAffordable() => simulated + solver.Steps < steps;
    }

    private void Tune(Term term, double step, double seed)
    {
        foreach (var factor in (double[])[step, 1 / step])
        {
            var moves = 0;
            while (
                moves < MostMovesInARow
                && Next(best[term], factor, seed) is var value
                && value != best[term]
                && TryOut(best.With(term, value))
            )
            {
                moves++;
            }

            if (moves > 0)
            {
                return;
            }
        }
    }

    // The scale bears on everything. A type's price may have to change much before the type is kept in another way.
    private static double StepOf(Term term, int round) =>
        Math.Pow(
            StepSizes[round],
            term == Term.Scale ? 0.25
                : term >= Term.FirstType && round == 0 ? 1.6
                : 1
        );

    // Far below its seed a term is as good as 0, and from 0 the way up is to the seed.
    private static double Next(double value, double factor, double seed) =>
        value == 0 ? (factor > 1 ? seed : 0)
        : value * factor < seed / 30 ? 0
        : value * factor;

    private bool TryOut(Tariff tariff)
    {
        var runs = Simulate(tariff, trial);
        if (!Samples.IsCheaper(runs, record, design, ErrorsToAccept))
        {
            return false;
        }

        best = tariff;
        record = runs;
        solver.KeepLatest();
        return true;
    }

    private RunRecord[] Simulate(Tariff tariff, Trial how)
    {
        var policy = new AdditivePolicy(solver.Solve(tariff, how.Cancellation), tariff.Weights(design));
        var runs = how.Run(policy, starts);
        simulated += runs.Sum(run => run.Steps);
        return runs;
    }
}
