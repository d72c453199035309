using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.RegularExpressions;

namespace SelMaint.Platform.Storage;

/// <summary>
/// What it takes to write many rows of one type: SQL with numbered parameters, or a list of columns, and a compiled
/// function that gives a row's values in that order. Names are thus looked up once, and not for each row.
/// </summary>
internal sealed record BulkStatement<TRow>(string Text, Action<RowWriter, TRow> Write)
{
    private static readonly PropertyInfo[] Fields = typeof(TRow).GetProperties(
        BindingFlags.Public | BindingFlags.Instance
    );
    private static readonly ConcurrentDictionary<string, BulkStatement<TRow>> BySql = new();
    private static readonly Lazy<BulkStatement<TRow>> AllColumns = new(() =>
        new(string.Join(", ", Fields.Select(field => ColumnNames.Of(field.Name))), Compile(Fields))
    );

    /// <summary>A column for each of the row's properties.</summary>
    public static BulkStatement<TRow> Columns => AllColumns.Value;

    /// <summary>The SQL with <c>$1, $2, …</c> in place of the names of the row's properties.</summary>
    public static BulkStatement<TRow> Numbered(string sql) => BySql.GetOrAdd(sql, Number);

    private static BulkStatement<TRow> Number(string sql)
    {
        var used = new List<PropertyInfo>();
        var numbered = SqlText
            .Parameter()
            .Replace(sql, parameter =>
            {
                var name = parameter.Groups["name"].Value;
                var field = Array.Find(Fields, field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                    ?? throw new ArgumentException($"The rows have no value for @{name}.", nameof(sql));
                if (!used.Contains(field))
                {
                    used.Add(field);
                }

                return $"${used.IndexOf(field) + 1}";
            });
        return new BulkStatement<TRow>(numbered, Compile(used));
    }

    private static Action<RowWriter, TRow> Compile(IEnumerable<PropertyInfo> fields)
    {
        var writer = Expression.Parameter(typeof(RowWriter));
        var row = Expression.Parameter(typeof(TRow));
        var steps =
            from field in fields
            let write = typeof(RowWriter).GetMethod(WriterOf(field))!
            let value = Expression.Convert(Expression.Property(row, field), write.GetParameters()[0].ParameterType)
            select Expression.Call(writer, write, value);
        return Expression.Lambda<Action<RowWriter, TRow>>(Expression.Block(steps), writer, row).Compile();
    }

    private static string WriterOf(PropertyInfo field)
    {
        var type = Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType;
        return type switch
        {
            _ when type == typeof(string) => nameof(RowWriter.Text),
            _ when type == typeof(long) || type == typeof(int) => nameof(RowWriter.Whole),
            _ when type == typeof(double) => nameof(RowWriter.Real),
            _ when type == typeof(byte[]) => nameof(RowWriter.Bytes),
            _ when type == typeof(DateTimeOffset) => nameof(RowWriter.Time),
            _ => throw new NotSupportedException($"No column holds a {type.Name}, as {field.Name} would need."),
        };
    }
}

internal static partial class SqlText
{
    [GeneratedRegex(@"@(?<name>\w+)")]
    public static partial Regex Parameter();
}
