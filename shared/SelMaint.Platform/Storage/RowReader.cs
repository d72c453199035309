using System.Data.Common;
using System.Linq.Expressions;
using System.Reflection;
using Dapper;

namespace SelMaint.Platform.Storage;

/// <summary>
/// Reads rows into a record, each parameter from the column of its name: <c>CreatedAt</c> from <c>created_at</c>. A
/// parameter that defaults to null needs no column. Dapper does this only if the columns' types are the parameters',
/// and SQLite does not know the type of a computed column.
/// </summary>
internal static class RowReader<TRow>
{
    private const int Absent = -1;

    // Text, numbers and bytes, which are the first column's value.
    private static readonly bool IsValue = typeof(TRow).Assembly == typeof(object).Assembly;

    private static readonly ParameterInfo[] Fields = IsValue ? [] : Constructor.GetParameters();

    // Compiled, because replaying an asset reads its facts by the million.
    private static readonly Func<DbDataReader, int[], TRow>? Read = IsValue ? null : Compile();

    private static ConstructorInfo Constructor => typeof(TRow).GetConstructors().Single();

    public static async Task<List<TRow>> QueryAsync(
        DbConnection connection,
        string sql,
        object? parameters,
        DbTransaction? transaction
    )
    {
        if (IsValue)
        {
            return (await connection.QueryAsync<TRow>(sql, parameters, transaction)).AsList();
        }

        // Dapper's DisposeAsync leaves the command open, and SQLite's one writer would keep a list of them for ever.
        using var reader = await connection.ExecuteReaderAsync(sql, parameters, transaction);
        var current = For(reader);
        var rows = new List<TRow>();
        while (await reader.ReadAsync())
        {
            rows.Add(current());
        }

        await reader.CloseAsync();
        return rows;
    }

    /// <returns>A function that reads the row on which the reader stands.</returns>
    public static Func<TRow> For(DbDataReader reader)
    {
        if (Read is null)
        {
            return () => reader.GetFieldValue<TRow>(0);
        }

        var names = Enumerable.Range(0, reader.FieldCount).Select(reader.GetName).ToList();
        var ordinals = Array.ConvertAll(Fields, field => names.FindIndex(name => ColumnNames.Match(name, field.Name!)));
        for (var i = 0; i < Fields.Length; i++)
        {
            if (ordinals[i] == Absent && !IsOptional(Fields[i]))
            {
                throw new InvalidOperationException(
                    $"The query has no column for {typeof(TRow).Name}.{Fields[i].Name}."
                );
            }
        }

        return () => Read(reader, ordinals);
    }

    private static bool IsOptional(ParameterInfo field) => field.HasDefaultValue && field.DefaultValue is null;

    private static Func<DbDataReader, int[], TRow> Compile()
    {
        var reader = Expression.Parameter(typeof(DbDataReader));
        var ordinals = Expression.Parameter(typeof(int[]));
        var nullability = new NullabilityInfoContext();
        var row = Expression.New(Constructor, Fields.Select(FieldOf));
        return Expression.Lambda<Func<DbDataReader, int[], TRow>>(row, reader, ordinals).Compile();

        Expression FieldOf(ParameterInfo field)
        {
            var type = field.ParameterType;
            var ordinal = Expression.ArrayIndex(ordinals, Expression.Constant(field.Position));
            var value = Expression.Convert(ValueOf(Nullable.GetUnderlyingType(type) ?? type, reader, ordinal), type);
            if (nullability.Create(field).WriteState != NullabilityState.Nullable)
            {
                return value;
            }

            var isNull = Expression.OrElse(
                Expression.Equal(ordinal, Expression.Constant(Absent)),
                Expression.Call(reader, nameof(DbDataReader.IsDBNull), null, ordinal)
            );
            return Expression.Condition(isNull, Expression.Default(type), value);
        }
    }

    private static Expression ValueOf(Type type, Expression reader, Expression ordinal)
    {
        var whole = Expression.Call(reader, nameof(DbDataReader.GetInt64), null, ordinal);
        return type switch
        {
            _ when type == typeof(long) => whole,
            _ when type == typeof(bool) => Expression.NotEqual(whole, Expression.Constant(0L)),
            _ when type == typeof(DateTimeOffset) => Expression.Call(typeof(Stored), nameof(Stored.Time), null, whole),
            _ when type == typeof(double) => Expression.Call(reader, nameof(DbDataReader.GetDouble), null, ordinal),
            _ when type == typeof(string) => Expression.Call(reader, nameof(DbDataReader.GetString), null, ordinal),
            _ when type == typeof(byte[]) => Expression.Call(
                reader,
                nameof(DbDataReader.GetFieldValue),
                [type],
                ordinal
            ),
            _ => throw new NotSupportedException($"No column holds a {type.Name}, as {typeof(TRow).Name} would need."),
        };
    }
}
