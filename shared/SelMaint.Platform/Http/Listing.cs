using System.Buffers.Text;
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
/// <param name="columns">What to select besides the key's columns.</param>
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
            _ => Where($"{column} LIKE {Parameter($"%{EscapeWildcards(text)}%")} ESCAPE '!'"),
        };

    /// <summary>Keeps the rows whose column compares so with the value, or all if the value is null.</summary>
    public Listing Where(string columnAndComparison, long? value) =>
        value is null ? this : Where($"{columnAndComparison} {Parameter(value)}");

    /// <summary>Reads a list whose first column holds each item as JSON.</summary>
    public Task<Page<T>> ReadJsonAsync<T>(Store store, PageRequest page) =>
        ReadAsync<string, T>(store, page, Stored.Parse<T>);

    /// <param name="itemOf">Is given each row as a record that is named after the columns.</param>
    public Task<Page<T>> ReadAsync<TRow, T>(Store store, PageRequest page, Func<TRow, T> itemOf)
    {
        var limit = page.Limit ?? DefaultLimit;
        if (limit is < 1 or > MaxLimit)
        {
            throw new InputException("limit", $"must be from 1 to {MaxLimit}, but is {limit}");
        }

        var names = key.Select(column => column.TrimEnd('#')).ToList();
        var keyColumns = string.Join(", ", names);
        if (!string.IsNullOrEmpty(page.Cursor))
        {
            var lastSeen = string.Join(", ", Decode(page.Cursor).Select(Parameter));
            Where($"({keyColumns}) {(descending ? '<' : '>')} ({lastSeen})");
        }

        var order = string.Join(", ", names.Select(name => descending ? $"{name} DESC" : name));

        // One row more than the page holds tells whether there is a next page.
        var sql = $"""
            SELECT {columns}, {keyColumns} FROM {table}
            WHERE {string.Join(" AND ", conditions)}
            ORDER BY {order} LIMIT {Parameter(limit + 1)}
            """;
        return store.ReadAsync(async connection =>
        {
            await using var rows = await connection.ExecuteReaderAsync(sql, parameters);
            var current = RowReader<TRow>.For(rows);
            var items = new List<T>();
            object[] last = [];
            while (await rows.ReadAsync())
            {
                if (items.Count == limit)
                {
                    return new Page<T>(items, Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(last)));
                }

                items.Add(itemOf(current()));
                last = [.. Enumerable.Range(rows.FieldCount - key.Length, key.Length).Select(rows.GetValue)];
            }

            return new Page<T>(items, null);
        });
    }

    private static string EscapeWildcards(string text) => text.Replace("!", "!!").Replace("%", "!%").Replace("_", "!_");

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
