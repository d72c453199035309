using System.Buffers.Text;
using System.Data.Common;
using System.Text.Json;
using Dapper;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Http;

/// <summary>
/// A list read page by page along a unique key, so that a page costs the same wherever it is and no item is skipped or
/// repeated when others are added.
/// </summary>
/// <param name="columns">What to select. The key's columns follow them in each row.</param>
/// <param name="key">Columns to order by. The names of those that hold numbers end in <c>#</c>.</param>
public sealed class Listing(string table, string columns, params string[] key)
{
    internal const int DefaultLimit = 100;
    internal const int MaxLimit = 1_000;

    private readonly List<string> conditions = ["1 = 1"];
    private readonly DynamicParameters parameters = new();
    private int parameterCount;
    private bool descending;

    public Listing Descending()
    {
        descending = true;
        return this;
    }

    public Listing Where(string condition)
    {
        conditions.Add(condition);
        return this;
    }

    /// <summary>Keeps the rows whose column equals the value, or all if the value is null.</summary>
    public Listing WhereEquals(string column, string? value) =>
        value switch
        {
            null => this,
            _ when Names.FaultInId(value) is { } fault => throw new InputException(column, fault),
            _ => Where($"{column} = {Parameter(value)}"),
        };

    /// <summary>Keeps the rows whose column contains the text, or all if there is none.</summary>
    public Listing WhereContains(string column, string parameter, string? text) =>
        text switch
        {
            null or "" => this,
            _ when text.Length > Names.MaxIdLength || text.Any(char.IsControl) => throw new InputException(
                parameter,
                $"must be at most {Names.MaxIdLength} characters, with no control characters"
            ),
            _ => Where(
                $"{column} LIKE "
                    + $"{Parameter($"%{text.Replace("!", "!!").Replace("%", "!%").Replace("_", "!_")}%")} ESCAPE '!'"
            ),
        };

    /// <summary>Keeps the rows whose column compares so with the value, or all if the value is null.</summary>
    public Listing Where(string columnAndComparison, long? value) =>
        value is null ? this : Where($"{columnAndComparison} {Parameter(value)}");

    public Task<Page<T>> ReadAsync<T>(Store store, PageRequest page, Func<DbDataReader, T> read)
    {
        var limit = page.Limit ?? DefaultLimit;
        if (limit is < 1 or > MaxLimit)
        {
            throw new InputException("limit", $"must be from 1 to {MaxLimit}, but is {limit}");
        }

        var names = key.Select(column => column.TrimEnd('#')).ToList();
        if (!string.IsNullOrEmpty(page.Cursor))
        {
            Where(
                $"({string.Join(", ", names)}) {(descending ? '<' : '>')} "
                    + $"({string.Join(", ", Decode(page.Cursor).Select(Parameter))})"
            );
        }

        var sql = $"""
            SELECT {columns}, {string.Join(", ", names)} FROM {table} WHERE {string.Join(" AND ", conditions)}
            ORDER BY {string.Join(", ", names.Select(name => descending ? $"{name} DESC" : name))} LIMIT {Parameter(
                limit + 1
            )}
            """;
        return store.ReadAsync(async connection =>
        {
            await using var rows = await connection.ExecuteReaderAsync(sql, parameters);
            var items = new List<T>();
            object[] last = [];
            while (await rows.ReadAsync())
            {
                if (items.Count == limit)
                {
                    return new Page<T>(items, Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(last)));
                }

                items.Add(read(rows));
                last = [.. Enumerable.Range(rows.FieldCount - key.Length, key.Length).Select(rows.GetValue)];
            }

            return new Page<T>(items, null);
        });
    }

    private string Parameter(object value)
    {
        var name = $"@p{parameterCount++}";
        parameters.Add(name, value);
        return name;
    }

    private List<object> Decode(string cursor)
    {
        try
        {
            var values = JsonSerializer.Deserialize<JsonElement[]>(Base64Url.DecodeFromChars(cursor));
            return values?.Length == key.Length
                ?
                [
                    .. values.Zip(key, (value, column) =>
                        column.EndsWith('#') ? (object)value.GetInt64() : new JsonInput(value).Id()
                    ),
                ]
                : throw new FormatException();
        }
        catch (Exception error)
            when (error is FormatException or JsonException or InvalidOperationException or InputException)
        {
            throw new InputException("cursor", "is not the `next` of a page of this list");
        }
    }
}
