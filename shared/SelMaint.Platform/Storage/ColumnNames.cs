using System.Text.Json;

namespace SelMaint.Platform.Storage;

/// <summary>A row's <c>CreatedAt</c> is the column <c>created_at</c>.</summary>
internal static class ColumnNames
{
    public static string Of(string field) => JsonNamingPolicy.SnakeCaseLower.ConvertName(field);

    public static bool Match(string column, string field) =>
        column.Replace("_", "", StringComparison.Ordinal).Equals(field, StringComparison.OrdinalIgnoreCase);
}
