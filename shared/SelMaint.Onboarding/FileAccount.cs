namespace SelMaint.Onboarding;

/// <summary>How a file, or a sheet of one, was understood.</summary>
/// <param name="Holds">In words, such as "work orders".</param>
public sealed record FileAccount(string Name, string Holds)
{
    public IReadOnlyList<FieldColumn> Columns { get; init; } = [];

    public IReadOnlyList<string> UnusedColumns { get; init; } = [];

    /// <summary>As understood, in words.</summary>
    public IReadOnlyList<string> FirstRows { get; init; } = [];

    /// <summary>Every row, counted under what became of it.</summary>
    public IReadOnlyDictionary<string, int> Rows { get; init; } = new Dictionary<string, int>();

    /// <summary>What each type of order was taken for, in words.</summary>
    public IReadOnlyList<string> OrderTypes { get; init; } = [];

    public string RowsInWords =>
        string.Join(", ", Rows.OrderByDescending(each => each.Value).Select(each => $"{each.Value:N0} {each.Key}"));
}

public sealed record FieldColumn(string Field, string Column);
