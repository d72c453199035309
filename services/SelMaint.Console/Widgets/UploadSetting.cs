namespace SelMaint.Console.Widgets;

/// <summary>One answer to what a file may leave open.</summary>
/// <param name="Name">The parameter that takes it.</param>
internal sealed record UploadSetting(string Name, string Label, string? Example = null)
{
    public static UploadSetting Ignore { get; } = new("ignore", "Columns to leave out", "Site, Remarks");

    /// <summary>Those that every reader of tables takes.</summary>
    public static IReadOnlyList<UploadSetting> OfTables { get; } =
    [
        new("timezone", "Time zone", "Europe/Berlin"),
        new("dateOrder", "Order of dates") { Choices = ["dmy", "mdy", "ymd", "excel"] },
        new("decimal", "Decimal mark") { Choices = ["point", "comma"] },
        new("encoding", "Encoding", "windows-1252"),
        new("sheet", "Sheet"),
        new("columns", "Names for a table without a header", "a, b, c"),
    ];

    /// <summary>Any text will do, if there are none.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    public bool IsFlag { get; init; }
}
