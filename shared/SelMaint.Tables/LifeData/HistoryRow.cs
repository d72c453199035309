namespace SelMaint.Tables.LifeData;

/// <summary>One row of a table of histories.</summary>
/// <param name="Usage">The reading of the unit's meter.</param>
/// <param name="StartAge">The reading from which the unit was watched.</param>
internal readonly record struct HistoryRow(double Usage, double? StartAge, long Number)
{
    public bool Failed { get; init; }

    public int Code { get; init; }

    public string? Action { get; init; }

    public required double?[] Samples { get; init; }
}
