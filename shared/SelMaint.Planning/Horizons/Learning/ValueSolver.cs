using SelMaint.Planning.Model;

namespace SelMaint.Planning.Horizons;

/// <summary>Turns tariffs into values, solving only the components whose charges have changed.</summary>
internal sealed class ValueSolver
{
    // The nodes of all types together, and the least and most for one, which keep a solution to some milliseconds.
    private const int NodesOfAllTypes = 12_000;
    private const int FewestNodes = 120;
    private const int MostNodes = 1_000;

    private static readonly int[] Resolutions = [32, 24, 20, 16, 12, 8, 6];

    private readonly DesignModel design;
    private readonly int later;
    private readonly ComponentChain[] chains;
    private readonly double[] upkeeps;
    private ComponentValues[]? kept;
    private ComponentValues[]? latest;

    /// <param name="later">The most missions that follow the next one.</param>
    /// <param name="upkeeps">Those of another solver for the design, which need not be found again.</param>
    public ValueSolver(DesignModel design, int later, bool withConditions, double[]? upkeeps = null)
    {
        this.design = design;
        this.later = later;
        var nodes = Math.Clamp(NodesOfAllTypes / design.Types.Length, FewestNodes, MostNodes);
        chains = InParallel.OnTwoThreads(design.Types.Length, number =>
        {
            var type = design.Types[number];
            var ages = Resolutions.FirstOrDefault(
                each => new StateGrid(type, each, false).Count <= nodes,
                Resolutions[^1]
            );
            var grid = new StateGrid(type, ages, withConditions);
            return new ComponentChain(
                type,
                grid,
                later < Layers.MostMissions ? 1 : Math.Min(grid.MissionsPerStep, later / 20)
            );
        });
        var keptGoing = new Charges(
            Failure: 0,
            Downtime: double.PositiveInfinity,
            VisitChance: 1,
            OwnVisit: 0,
            Time: 0
        );
        this.upkeeps = upkeeps
            ?? InParallel.OnTwoThreads(chains.Length, type =>
                new ComponentValues(chains[type], keptGoing, Layers.Endless).CostPerMission
            );
    }

    /// <summary>The work so far, in steps of about 10 ns.</summary>
    public long Steps { get; private set; }

    /// <summary>For the same design over another horizon, or with sensors' readings.</summary>
    public ValueSolver For(int otherLater, bool withConditions) =>
        new(design, otherLater, withConditions, upkeeps) { kept = kept };

    public LifeValues Solve(Tariff tariff, CancellationToken cancellation)
    {
        var keys = design
            .TypeNumbers.Select(
                (type, component) => (Type: type, Charges: tariff.ChargesOf(design, component, upkeeps[type]))
            )
            .ToList();
        var firsts = keys.Index().DistinctBy(each => each.Item).ToList();
        var solved = InParallel.OnTwoThreads(firsts.Count, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            var (component, (type, charges)) = firsts[index];
            var like = kept?[component];
            return like?.Charges == charges && like.Grid == chains[type].Grid
                ? like
                : new ComponentValues(chains[type], charges, later, like);
        });
        Steps += solved.Except(kept ?? []).Sum(values => values.Steps);
        var byKey = firsts.Zip(solved).ToDictionary(pair => pair.First.Item, pair => pair.Second);
        latest = [.. keys.Select(key => byKey[key])];
        return new(latest, tariff[Term.Scale]);
    }

    /// <summary>Later solutions start from the latest.</summary>
    public void KeepLatest() => kept = latest;
}
