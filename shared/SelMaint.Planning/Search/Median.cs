namespace SelMaint.Planning.Search;

/// <summary>An estimate of the median, from evenly spaced samples.</summary>
internal static class Median
{
    // The estimate only decides where a list is cut, so a rough one that sorts at once will do.
    private const int Samples = 31;

    public static double Of(int count, Func<int, double> value)
    {
        Span<double> samples = stackalloc double[Math.Min(count, Samples)];
        for (var sample = 0; sample < samples.Length; sample++)
        {
            samples[sample] = value((int)((((2L * sample) + 1) * count) / (2 * samples.Length)));
        }

        samples.Sort();
        return samples[samples.Length / 2];
    }
}
