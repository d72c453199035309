using Microsoft.AspNetCore.Http;
using SelMaint.Platform.OpenApi;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest;

/// <summary>
/// The query of a request that brings facts, and what the OpenAPI document says of it.
/// </summary>
internal static class FactQueryOptions
{
    public static QueryOption[] All { get; } =
    [
        new("timezone", "The zone of times that state none: an IANA or Windows name, or an offset."),
        new("dateOrder", "How to read a date such as 01/02/2026. `excel` reads day numbers.")
        {
            Choices = ["dmy", "mdy", "ymd", "excel"],
        },
        new("decimal", "A table's decimal mark, where its numbers do not show it.") { Choices = ["point", "comma"] },
        new("encoding", "The encoding of text that is not Unicode, such as windows-1252."),
        new("sheet", "The sheet of a workbook, where several have the expected columns."),
        new("columns", "The names of the columns of a table that has no header, separated by commas."),
        new("map", "Finds a field or a sensor in a column of another name, as in `meter=Hours`.") { MayRepeat = true },
        new("set", "Gives every row a field that has no column, as in `asset=pump-7`.") { MayRepeat = true },
        new("ignore", "A column that is neither a field nor a sensor.") { MayRepeat = true },
        new("senmlNames", "A pattern for the names of SenML records, such as `urn:dev:{asset}:{component}:{sensor}`.")
        {
            MayRepeat = true,
        },
        new("senmlIgnore", "A pattern for the names of SenML records to pass over.") { MayRepeat = true },
    ];

    public static FactReadOptions Read(IQueryCollection query, DateTimeOffset now, string? contentType)
    {
        var values = query
            .SelectMany(parameter => parameter.Value, (parameter, value) => (parameter.Key, Value: value ?? ""))
            .ToLookup(parameter => parameter.Key, parameter => parameter.Value, StringComparer.OrdinalIgnoreCase);
        return FactReadOptions.FromQuery(values, now, contentType);
    }
}
