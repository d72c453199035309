namespace SelMaint.Planning.Stages;

/// <summary>
/// The unit that the search counts costs or loads in. Prices and times are mostly round, and then every sum is a whole number of
/// their greatest common divisor: equal sums compare equal, and a cap can be rounded down, which tightens every bound.
/// </summary>
/// <param name="IsWhole">Whether all amounts are whole numbers of the unit.</param>
internal readonly record struct Grain(double Unit, bool IsWhole)
{
    private const double Decimals = 1e6;

    /// <summary>What every sum is a multiple of, or 0.</summary>
    public double Step => IsWhole ? Unit : 0;

    public static Grain Of(ReadOnlySpan<double> amounts)
    {
        var divisor = 0L;
        foreach (var amount in amounts)
        {
            var scaled = amount * Decimals;
            if (scaled > 1e15 || Math.Abs(scaled - Math.Round(scaled)) > 1e-14 * scaled)
            {
                return new(1, false);
            }

            for (var rest = (long)Math.Round(scaled); rest != 0;)
            {
                (divisor, rest) = divisor != 0 && rest % divisor == 0 ? (divisor, 0) : (rest, divisor % rest);
            }
        }

        return new(divisor == 0 ? 1 : divisor / Decimals, true);
    }

    /// <summary>Other amounts lose their last 12 bits, so that their sums seldom depend on the order of adding.</summary>
    public double Count(double amount) =>
        IsWhole ? Math.Round(amount / Unit) : BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(amount) & ~0xFFFL);
}
