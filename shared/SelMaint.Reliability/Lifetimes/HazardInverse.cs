namespace SelMaint.Reliability.Lifetimes;

/// <summary>
/// Finds the usage that gathers a given hazard, by Newton's method on log hazard against log usage, where every
/// lifetime is close to a straight line. A step that leaves the bracket, or shrinks too slowly, gives way to bisection.
/// </summary>
internal static class HazardInverse
{
    // Bisection alone would cross the whole range of doubles in fewer.
    private const int MaxSteps = 200;

    // Some tens of roundings, which is as close as a hazard can be computed.
    private const double Precision = 1e-14;

    public static double Of(Lifetime lifetime, double age, double hazard)
    {
        var low = double.Epsilon;
        var high = Math.Min(lifetime.SupportEnd - age, double.MaxValue / 2);
        var atPresentRate = hazard / Math.Exp(lifetime.LogHazardRate(age));
        var usage = atPresentRate > low && atPresentRate < high ? atPresentRate : Math.Min(Math.Max(age, 1), high / 2);
        var lastStep = double.PositiveInfinity;
        for (var count = 0; count < MaxSteps && high - low > Precision * low; count++)
        {
            var gathered = lifetime.HazardOver(age, usage);
            if (gathered < hazard)
            {
                low = usage;
            }
            else
            {
                high = usage;
            }
            var miss = Math.Log(hazard / gathered);
            if (Math.Abs(miss) < Precision)
            {
                return usage;
            }

            var step = miss * Math.Exp(Math.Log(gathered) - Math.Log(usage) - lifetime.LogHazardRate(age + usage));
            var next = usage * Math.Exp(step);
            if (Math.Abs(step) < Precision && Math.Abs(miss) < 1e-6)
            {
                return Math.Min(next, high);
            }

            if (!(next > low && next < high && Math.Abs(step) < lastStep / 2))
            {
                next = Math.Sqrt(low) * Math.Sqrt(high);
            }

            lastStep = Math.Abs(Math.Log(next / usage));
            usage = next;
        }

        return usage > double.MaxValue / 4 ? lifetime.SupportEnd - age : usage;
    }
}
