namespace SelMaint.Planning.Model;

/// <summary>
/// The competition between some triggers and the propagated failures that they would isolate. The set of failed
/// triggers only grows, so the weight of each set at each moment is an integral over those of its subsets. When a
/// failure isolates dependents, or the mission ends, they must not have propagated until then. The work doubles with
/// each trigger.
/// </summary>
/// <param name="triggerGuards">For each trigger, the set of those that isolate it in turn, as bits.</param>
/// <param name="classGuards">
/// For each class of dependents that are not triggers here, the set of triggers that isolate it.
/// </param>
internal sealed class CompetingFailureModel(int[] triggerGuards, int[] classGuards)
{
    /// <summary>The work doubles with each trigger, and is repeated for every choice.</summary>
    public const int MaxTriggers = 8;

    public int Patterns => 1 << triggerGuards.Length;

    public int Classes => classGuards.Length;

    /// <summary>
    /// The members of a competition whose states must be followed together: those that isolate another member, and
    /// those that matter even when they are isolated. The propagated clock of such a one no longer fails the system,
    /// but still ends the component, which then cuts off its own dependents.
    /// </summary>
    /// <param name="guardsOf">The members that isolate a member.</param>
    /// <exception cref="LimitReachedException">They are too many.</exception>
    public static int[] TriggersAmong(int[] members, Func<int, int[]> guardsOf, ComponentCatalog catalog)
    {
        var nested = members.Where(member => guardsOf(member).Any(guard => catalog.StillIsolates(member, guard)));
        int[] triggers = [.. members.SelectMany(guardsOf).Union(nested)];
        return triggers.Length <= MaxTriggers
            ? triggers
            : throw new LimitReachedException(
                $"more than {MaxTriggers} triggers act on the same part of the structure"
            );
    }

    /// <summary>The hazard that a failure propagates.</summary>
    /// <param name="fatal">For each class, the sum of its members' <see cref="FailureCurves.Fatal"/>.</param>
    /// <param name="logShares">
    /// Receives, for each set of failed triggers, its log probability given that nothing propagated.
    /// </param>
    public double Run(TimeGrid grid, FailureCurves[] triggers, ReadOnlySpan<double> fatal, Span<double> logShares)
    {
        var inflows = new double[Patterns][];
        var losses = new double[grid.Count];
        var lost = 0.0;
        var logKept = double.NegativeInfinity;
        var start = Enumerable.Range(0, triggers.Length).Sum(trigger => triggers[trigger].Working ? 0 : 1 << trigger);
        logShares.Fill(double.NegativeInfinity);
        for (var failed = start; failed < Patterns; failed = (failed + 1) | start)
        {
            var weight =
                failed == start ? [.. Enumerable.Repeat(1.0, grid.Count + 1)] : grid.Integrate(inflows[failed]);
            var logWeight = Math.Log(weight[grid.Count]);
            for (var trigger = 0; trigger < triggers.Length; trigger++)
            {
                if ((failed & (1 << trigger)) == 0)
                {
                    logWeight -= triggers[trigger].Hazard;
                    var next = failed | (1 << trigger);
                    inflows[next] ??= new double[grid.Count];
                    Fail(trigger, failed, triggers, weight, fatal, inflows[next], losses);
                }
            }

            var exposure = Exposure(fatal, failed, -1, grid.Count, grid.Count);
            lost += Math.Exp(logWeight) * Precision.Failure(exposure);
            logShares[failed] = logWeight - exposure;
            logKept = Precision.LogSum(logKept, logShares[failed]);
        }

        for (var failed = 0; failed < Patterns && double.IsFinite(logKept); failed++)
        {
            logShares[failed] -= logKept;
        }

        lost += grid.Integrate(losses)[grid.Count];
        return lost < 0.5 ? Precision.Hazard(lost) : -logKept;
    }

    private void Fail(
        int trigger,
        int failed,
        FailureCurves[] triggers,
        double[] weight,
        ReadOnlySpan<double> fatal,
        double[] inflow,
        double[] losses
    )
    {
        var curves = triggers[trigger];
        var harmless = (triggerGuards[trigger] & failed) != 0;
        for (var node = 0; node < inflow.Length; node++)
        {
            var exposure = Exposure(fatal, failed, 1 << trigger, node, inflow.Length);
            var quietly = curves.LocalDensity[node] + (harmless ? curves.PropagatedDensity[node] : 0);
            inflow[node] += weight[node] * quietly * Math.Exp(-exposure);

            // Summing what is lost, too, keeps the digits of a small chance of propagation.
            var loss =
                weight[node]
                * ((quietly * Precision.Failure(exposure)) + (harmless ? 0 : curves.PropagatedDensity[node]));
            for (var other = 0; other < triggers.Length; other++)
            {
                loss *= other == trigger || (failed & (1 << other)) != 0 ? 1 : triggers[other].Survival[node];
            }

            losses[node] += loss;
        }
    }

    // The hazard of propagation until a node, of the classes that are not yet isolated and that these triggers guard.
    private double Exposure(ReadOnlySpan<double> fatal, int failed, int guardedBy, int node, int nodes)
    {
        var sum = 0.0;
        for (var index = 0; index < classGuards.Length; index++)
        {
            sum +=
                (classGuards[index] & failed) == 0 && (classGuards[index] & guardedBy) != 0
                    ? fatal[(index * (nodes + 1)) + node]
                    : 0;
        }

        return sum;
    }
}
