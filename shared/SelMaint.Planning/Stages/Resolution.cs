namespace SelMaint.Planning.Stages;

/// <summary>
/// The unit that the search counts costs or loads in. Prices and times are mostly round, and then every sum is a whole
/// number of their greatest common divisor: equal sums compare equal, and a cap can be rounded down, which tightens
/// every bound.
/// </summary>
/// <param name="Divisor">
/// The greatest common divisor so far, in millionths; 0 if all amounts are 0, and −1 if some is not round.
/// </param>
internal readonly record struct Resolution(long Divisor)
{
    // Amounts count as round if they have at most six decimals, which covers prices and times as people write them.
    private const double Decimals = 1e6;

    public double Unit => Divisor > 0 ? Divisor / Decimals : 1;

    /// <summary>What every sum is a multiple of, or 0.</summary>
    public double Step => IsWhole ? Unit : 0;

    private bool IsWhole => Divisor >= 0;

    /// <summary>The resolution that suits one more amount too.</summary>
    public Resolution With(double amount)
    {
        var scaled = amount * Decimals;
        if (!IsWhole || scaled > 1e15 || Math.Abs(scaled - Math.Round(scaled)) > 1e-14 * scaled)
        {
            return new(-1);
        }

        var divisor = (long)Math.Round(scaled);
        var rest = Divisor;
        while (rest != 0)
        {
            (divisor, rest) = (rest, divisor % rest);
        }

        return new(divisor);
    }

    /// <summary>
    /// Other amounts lose their last 12 bits, so that their sums seldom depend on the order of adding.
    /// </summary>
    public double Count(double amount) =>
        IsWhole
            ? Math.Round(amount / Unit)
            : BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(amount) & ~0xFFFL);
}
