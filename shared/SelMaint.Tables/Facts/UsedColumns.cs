using SelMaint.Contracts.Input;
using SelMaint.Tables.Layout;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Facts;

/// <summary>
/// What a part has consumed of its limits: a column <c>used</c> of JSON, or one such as <c>used.life</c> for each.
/// </summary>
public sealed class UsedColumns(TableReader table, string field)
{
    private readonly Dictionary<string, int> limits = [];
    private int? json;

    /// <summary>Takes the column if its name is one of these.</summary>
    public bool TryAdd(int column, string name)
    {
        if (json is null && ColumnName.Key(name) == ColumnName.Key(field))
        {
            json = column;
            return true;
        }

        if (!name.StartsWith($"{field}.", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        var limit = IdText.Plain(ColumnName.WithoutUnit(name)[(field.Length + 1)..].Trim());
        if ((Names.FaultInId(limit) ?? (limits.TryAdd(limit, column) ? null : "stands twice")) is { } fault)
        {
            throw table.HeaderError($"in column {column + 1}, the limit's id {fault}");
        }

        return limits.Count <= PartStateJson.MaxLimits
            ? true
            : throw table.HeaderError($"may name at most {PartStateJson.MaxLimits} limits");
    }

    /// <summary>The current row's amounts; null if it has none.</summary>
    public IReadOnlyDictionary<string, double>? Read()
    {
        var whole = json is { } cell ? table.OptionalJson(cell, PartStateJson.ReadUsed) : null;
        var used = whole;
        foreach (var (limit, column) in limits)
        {
            if (table.OptionalNumber(column, NumberRange.NotNegative) is { } amount)
            {
                used ??= new SortedDictionary<string, double>(StringComparer.Ordinal);
                used[limit] = whole is null ? amount : throw table.Error(column, $"cannot be given as well as {field}");
            }
        }

        return used;
    }
}
