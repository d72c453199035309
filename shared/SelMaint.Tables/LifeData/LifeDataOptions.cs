namespace SelMaint.Tables.LifeData;

/// <summary>
/// What the user said about a file of lives or histories. Whatever is left null or empty is found from the file.
/// </summary>
public sealed record LifeDataOptions
{
    /// <summary>As a column's name, or as the only sensor: there is none.</summary>
    public const string None = "none";

    /// <summary>As the only sensor: every column that has no other use.</summary>
    public const string All = "all";

    public TableOptions Table { get; init; } = TableOptions.Default;

    /// <summary>The column that the user named for a role.</summary>
    public IReadOnlyDictionary<ColumnRole, string> Columns { get; init; } = new Dictionary<ColumnRole, string>();

    /// <summary>The values of the event column that are failures. All others are then survivals.</summary>
    public IReadOnlyList<string> FailedValues { get; init; } = [];

    /// <summary>The values of the event column that are survivals. All others are then failures.</summary>
    public IReadOnlyList<string> SurvivedValues { get; init; } = [];

    /// <summary>Columns that have no bearing on the fit.</summary>
    public IReadOnlyList<string> Ignored { get; init; } = [];

    /// <summary>In lives: rows without an age are left out and counted, not refused.</summary>
    public bool SkipsMissingAges { get; init; }

    public UnitSelection Units { get; init; } = UnitSelection.All;

    /// <summary>In facts: the components to pool, which should be of one type.</summary>
    public IReadOnlyList<string> Components { get; init; } = [];

    public IReadOnlyList<string> Sensors { get; init; } = [];

    /// <summary>The samples that can be true, by sensor. Null if the caller judges the samples itself.</summary>
    public IReadOnlyList<SensorRange>? Ranges { get; init; } = [];

    /// <summary>Every history ends in a failure at its last reading.</summary>
    public bool RunToFailure { get; init; }

    /// <summary>Whether usage is the time that has passed, so that facts need no meter.</summary>
    public bool CountsCalendar { get; init; }
}
