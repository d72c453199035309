namespace SelMaint.Onboarding.Reading;

/// <summary>The rows of all the files.</summary>
internal sealed record Export
{
    /// <summary>More than this is a column of free text, or of serial numbers.</summary>
    public const int MaxComponents = 500;

    public List<FileAccount> Files { get; } = [];

    public List<Order> Orders { get; init; } = [];

    public List<MeterRow> Readings { get; init; } = [];

    public List<Sample> Samples { get; init; } = [];

    /// <summary>Every asset, with its design if a file gives one.</summary>
    public Dictionary<string, string?> Designs { get; init; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Of any row, since an inspection too shows that the record goes on.</summary>
    public DateTimeOffset LastDate { get; set; }

    public string? MeterUnit { get; set; }

    public string? Currency { get; set; }
}

/// <summary>A work order, or a row of a list of failures.</summary>
/// <param name="IsListedFailure">It comes from a list of failures, so its repair may be among the orders.</param>
/// <param name="Cost">Null if blank or 0, which in an export means that nobody entered it.</param>
/// <param name="Hours">Likewise.</param>
internal sealed record Order(
    string Asset,
    string Component,
    DateTimeOffset Time,
    bool Failed,
    bool Renews,
    bool IsListedFailure,
    double? Cost,
    double? Hours
);

internal readonly record struct MeterRow(string Asset, DateTimeOffset Time, double Reading);

internal readonly record struct Sample(string Asset, string Sensor, DateTimeOffset Time, double Value);
