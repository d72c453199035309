using System.Net.Http.Headers;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;

namespace SelMaint.Tables.Facts;

/// <param name="Now">The present, which no fact may be far ahead of.</param>
public sealed record FactReadOptions(DateTimeOffset Now)
{
    /// <summary>The most that one request may hold once it is unpacked.</summary>
    public const long MaxRequestBytes = 128L << 20;

    private static readonly string[] Parameters =
    [
        .. TableOptions.Settings,
        "map",
        "set",
        "ignore",
        "senmlNames",
        "senmlIgnore",
    ];

    /// <summary>
    /// The time zone, date order, encoding and size limit, which hold for JSON too, and the rest of a table's settings.
    /// </summary>
    public TableOptions Table { get; init; } = TableOptions.Default;

    public ColumnMapping Columns { get; init; } = ColumnMapping.None;

    public SenmlNames Senml { get; init; } = new();

    /// <summary>
    /// Reads the settings of a request from its query string, and the encoding also from its content type.
    /// </summary>
    /// <exception cref="InputException">A parameter is unknown or has a bad value.</exception>
    public static FactReadOptions FromQuery(
        ILookup<string, string> query,
        DateTimeOffset now,
        string? contentType = null
    )
    {
        var given = query.Select(parameter => parameter.Key);
        if (given.FirstOrDefault(name => !Parameters.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new InputException("query", Names.Unknown("parameter", unknown, Parameters));
        }

        var table = TableOptions.Parse(
            setting => query.Contains(setting) ? string.Join(',', query[setting]) : null,
            inQuery: true
        );
        var charset = MediaTypeHeaderValue.TryParse(contentType, out var parsed) ? parsed.CharSet?.Trim('"') : null;
        return new FactReadOptions(now)
        {
            Table = table with
            {
                MaxBytes = MaxRequestBytes,
                Encoding = table.Encoding ?? (charset is null ? null : TextDecoding.Find(charset)),
            },
            Columns = ColumnMapping.Parse(setting => query[setting], table),
            Senml = new SenmlNames(Patterns("senmlNames"), Patterns("senmlIgnore")),
        };

        // A + that was not escaped arrives as a space, which no SenML name may hold.
        IEnumerable<string> Patterns(string parameter) =>
            query[parameter]
                .Select(text => text.Replace(' ', '+'))
                .Select(text =>
                    NamePattern.ForSenml(text).Fault is { } fault
                        ? throw new InputException($"?{parameter}", fault)
                        : text
                );
    }
}
