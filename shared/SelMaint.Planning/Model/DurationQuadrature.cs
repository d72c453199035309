namespace SelMaint.Planning.Model;

/// <summary>
/// The lengths, in rising order, and the weights by which a probability is averaged over a random duration.
/// </summary>
/// <remarks>
/// <para>
/// Method: Gauss panels are split, the worst first, until each agrees with its two halves on every probe, to about
/// 5e-11 of R or 5e-9 of 1 − R, whichever is less.
/// </para>
/// <para>
/// Limits: the error is estimated, not bounded, and only for functions like the probes. If the nodes run out first, it
/// is reported in <see cref="Error"/>.
/// </para>
/// </remarks>
/// <param name="Error">The estimated error in a hazard if the nodes ran out first, otherwise 0.</param>
internal sealed record DurationQuadrature(double[] Lengths, double[] LogWeights, double Error)
{
    // Half of what the planner takes for rounding.
    private const double Accuracy = 5e-11;

    // A thousandth of the tolerance of a proof, so not worth the slower search that an error calls for.
    private const double HarmlessError = 1e-9;

    public int Count => Lengths.Length;

    /// <param name="probes">Hazards, as functions of the length, like those that the rule will be used on.</param>
    /// <param name="kinks">Lengths at which those are not smooth.</param>
    public static DurationQuadrature Fit(
        DurationDistribution distribution,
        Func<double, double>[] probes,
        IEnumerable<double> kinks,
        int maxNodes
    )
    {
        if (distribution.IsFixed)
        {
            return new([distribution.Min], [0], 0);
        }

        double[] inside =
        [
            .. kinks.Where(kink => kink > distribution.Min && kink <= distribution.Max).Distinct().Order(),
        ];
        var stride = 1 + (inside.Length * DurationDistribution.PanelOrder * 2 / maxNodes);
        double[] ends = [0, .. inside.Where((_, index) => index % stride == 0), double.PositiveInfinity];
        var pieces = ends.Zip(ends.Skip(1), (from, to) => new Piece(distribution, distribution.Over(from, to), probes))
            .ToList();
        while (true)
        {
            var errors = ErrorsOf(pieces, probes.Length);
            var error = errors.Sum();
            if (!(error > Accuracy) || (pieces.Count + 1) * DurationDistribution.PanelOrder > maxNodes)
            {
                return new(
                    [.. pieces.SelectMany(piece => piece.Panel.Points)],
                    [.. pieces.SelectMany(piece => piece.Panel.LogWeights)],
                    error > HarmlessError ? error : 0
                );
            }

            var worst = Array.IndexOf(errors, errors.Max());
            pieces.InsertRange(worst + 1, pieces[worst].Halves);
            pieces.RemoveAt(worst);
        }
    }

    /// <summary>The hazard of one probability, averaged over the duration.</summary>
    public static double Average(
        DurationDistribution distribution,
        Func<double, double> hazard,
        params IEnumerable<double> kinks
    )
    {
        if (distribution.IsFixed)
        {
            return hazard(distribution.Min);
        }

        var rule = Fit(distribution, [hazard], kinks, 4096);
        return rule.Average(Array.ConvertAll(rule.Lengths, length => hazard(length)));
    }

    /// <summary>
    /// −ln Σ weight · e^(−hazard). Lengths beyond those that a hazard is given for count as certain failure.
    /// </summary>
    public double Average(ReadOnlySpan<double> hazards)
    {
        if (Count == 1)
        {
            return hazards[0];
        }

        var failure = 0.0;
        var peak = double.NegativeInfinity;
        for (var node = 0; node < Count; node++)
        {
            var hazard = node < hazards.Length ? hazards[node] : double.PositiveInfinity;
            failure += Math.Exp(LogWeights[node]) * Precision.Failure(hazard);
            peak = Math.Max(peak, LogWeights[node] - hazard);
        }

        if (failure < 0.5 || double.IsNegativeInfinity(peak))
        {
            return failure < 0.5 ? Precision.Hazard(failure) : double.PositiveInfinity;
        }

        var sum = 0.0;
        for (var node = 0; node < hazards.Length; node++)
        {
            sum += Math.Exp(LogWeights[node] - hazards[node] - peak);
        }

        return -peak - Math.Log(sum);
    }

    private static double[] ErrorsOf(List<Piece> pieces, int probes)
    {
        var errors = new double[pieces.Count];
        for (var probe = 0; probe < probes; probe++)
        {
            var logSuccess = double.NegativeInfinity;
            var failure = 0.0;
            foreach (var piece in pieces)
            {
                logSuccess = Precision.LogSum(logSuccess, piece.Finer(probe).LogSuccess);
                failure += piece.Finer(probe).Failure;
            }

            for (var index = 0; index < pieces.Count && failure > 0 && double.IsFinite(logSuccess); index++)
            {
                var coarse = pieces[index].Sums[probe];
                var fine = pieces[index].Finer(probe);
                var error =
                    failure < 0.5
                        ? Math.Abs(coarse.Failure - fine.Failure) / Precision.HazardScale(failure)
                        : Math.Abs(Math.Exp(coarse.LogSuccess - logSuccess) - Math.Exp(fine.LogSuccess - logSuccess))
                            / Precision.HazardScale(-logSuccess);
                errors[index] = Math.Max(errors[index], Math.Min(1, error));
            }
        }

        return errors;
    }

    private sealed class Piece(
        DurationDistribution distribution,
        DurationDistribution.Panel panel,
        Func<double, double>[] probes
    )
    {
        public DurationDistribution.Panel Panel => panel;

        public (double LogSuccess, double Failure)[] Sums { get; } =
            Array.ConvertAll(probes, probe => Sum(panel, probe));

        public Piece[] Halves =>
            field ??= [
                new(distribution, distribution.Over(panel.From, panel.Mean), probes),
                new(distribution, distribution.Over(panel.Mean, panel.To), probes),
            ];

        public (double LogSuccess, double Failure) Finer(int probe) =>
            panel.IsExact
                ? Sums[probe]
                : (
                    Precision.LogSum(Halves[0].Sums[probe].LogSuccess, Halves[1].Sums[probe].LogSuccess),
                    Halves[0].Sums[probe].Failure + Halves[1].Sums[probe].Failure
                );

        private static (double, double) Sum(DurationDistribution.Panel panel, Func<double, double> probe)
        {
            var logSuccess = double.NegativeInfinity;
            var failure = 0.0;
            for (var node = 0; node < panel.Points.Length; node++)
            {
                var hazard = probe(panel.Points[node]);
                logSuccess = Precision.LogSum(logSuccess, panel.LogWeights[node] - hazard);
                failure += Math.Exp(panel.LogWeights[node]) * Precision.Failure(hazard);
            }

            return (logSuccess, failure);
        }
    }
}
