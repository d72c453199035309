using SelMaint.Contracts.Facts;

namespace SelMaint.Domain.Facts;

/// <summary>
/// Something that happened to one asset. Its identity is its time, its kind and what it is about. The rest is its
/// content.
/// </summary>
/// <param name="Meter">The reading that any fact may carry.</param>
public abstract record AssetFact(FactKind Kind, DateTimeOffset Time, double? Meter)
{
    /// <summary>Orders facts as they apply: by time, then by kind, then by what they are about.</summary>
    internal int CompareIdentity(AssetFact other)
    {
        var order = Time.UtcTicks.CompareTo(other.Time.UtcTicks);
        order = order != 0 ? order : (int)Kind - (int)other.Kind;
        return order != 0 ? order : CompareSubject(other);
    }

    /// <summary>
    /// Orders facts of one identity. The lower reading goes first: a wrong low one is outgrown by the next, while a
    /// wrong high one would hide all that follow.
    /// </summary>
    internal int CompareContent(AssetFact other)
    {
        var order = CompareReadings(Meter, other.Meter);
        return order != 0 ? order : CompareDetails(other);
    }

    private protected static int CompareReadings(double? one, double? other) =>
        (one ?? double.PositiveInfinity).CompareTo(other ?? double.PositiveInfinity);

    /// <param name="other">Of the same kind.</param>
    private protected virtual int CompareSubject(AssetFact other) => 0;

    /// <param name="other">Of the same kind.</param>
    private protected virtual int CompareDetails(AssetFact other) => 0;
}
