namespace SelMaint.Planning.Search.Coupled;

/// <summary>
/// The plans in which each unit's hazard is above one value and up to another. Over a random mission it stays whole.
/// </summary>
internal sealed record Box(double[] Above, double[] UpTo)
{
    public static Box Whole(int units) =>
        new([.. Enumerable.Repeat(-1.0, units)], [.. Enumerable.Repeat(double.PositiveInfinity, units)]);

    public (Box Lower, Box Upper) Split(int unit, double hazard)
    {
        var lower = this with { UpTo = [.. UpTo] };
        var upper = this with { Above = [.. Above] };
        lower.UpTo[unit] = hazard;
        upper.Above[unit] = hazard;
        return (lower, upper);
    }
}
