using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Fitting.Lives;

/// <summary>
/// What is known about the life of one component, or of several alike: it ended at an age from Lower to Upper.
/// </summary>
public readonly record struct LifeRecord
{
    private LifeRecord(double lower, double upper, double entry, long count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        Lower = Guard.NotNegative(Guard.Finite(lower), nameof(lower));
        Upper = upper >= lower ? upper : throw Guard.Outside(nameof(upper), upper, "at least the lower age");
        Entry =
            Guard.NotNegative(entry) <= lower
                ? entry
                : throw Guard.Outside(nameof(entry), entry, "at most the age that the component reached");
        Count = count;
    }

    public double Lower { get; }

    /// <summary>Infinity if the component was last seen working.</summary>
    public double Upper { get; }

    /// <summary>
    /// The age at which observation began. Had the component failed earlier, it would not be in the data (left
    /// truncation).
    /// </summary>
    public double Entry { get; }

    public long Count { get; }

    public bool IsFailure => double.IsFinite(Upper);

    public static LifeRecord Failed(double age, double entry = 0, long count = 1) => new(age, age, entry, count);

    /// <summary>Still working at this age (right censoring).</summary>
    public static LifeRecord Survived(double age, double entry = 0, long count = 1) =>
        new(age, double.PositiveInfinity, entry, count);

    /// <summary>Found failed at this age (left censoring).</summary>
    public static LifeRecord FailedBy(double age, double entry = 0, long count = 1) => new(entry, age, entry, count);

    /// <summary>Working at one age and found failed at a later one (interval censoring).</summary>
    public static LifeRecord FailedBetween(double lower, double upper, double entry = 0, long count = 1) =>
        new(lower, upper, entry, count);

    internal LifeRecord Times(long count) => new(Lower, Upper, Entry, count);
}
