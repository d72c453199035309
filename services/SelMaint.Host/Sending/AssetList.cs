using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Tables;
using SelMaint.Tables.Facts;
using SelMaint.Tables.Files;

namespace SelMaint.Host.Sending;

/// <summary>
/// Reads assets to register, each as the body of its PUT: from a JSON object with an entry for each, or from a table
/// with a row for each asset or for each of its components that does not start as the design says. The server checks
/// them against their designs.
/// </summary>
internal static class AssetList
{
    private static readonly string[] Columns = ["asset", "design", "meter", "component", .. ProblemParts.StateFields];

    public static OrderedDictionary<string, JsonObject> Read(ReadOnlyMemory<byte> bytes, TableOptions options)
    {
        using var content = ContentStream.Open(new MemoryStream(bytes.ToArray()), FactReadOptions.MaxRequestBytes);
        if (FactFormats.Of(content) == FactFormat.Table)
        {
            // Names and a sheet given on the command line are meant for the facts.
            using var table = TableReader.Open(
                content,
                options with
                {
                    ExpectedColumns = Columns,
                    ColumnNames = null,
                    Sheet = null,
                }
            );
            return FromTable(table);
        }

        using var json = new MemoryStream();
        content.CopyTo(json);
        return JsonText.Read(json.ToArray(), FromJson);
    }

    private static OrderedDictionary<string, JsonObject> FromJson(JsonInput input)
    {
        var assets = new OrderedDictionary<string, JsonObject>();
        foreach (var (id, asset) in input.Entries())
        {
            asset.WithFields("design", "meter", "components").Required("design").Id();
            asset.Optional("meter")?.Number(NumberRange.NotNegative);
            assets.Add(id, JsonObject.Create(asset.Element.Clone())!);
        }

        return assets;
    }

    private static OrderedDictionary<string, JsonObject> FromTable(TableReader table)
    {
        var assetColumn = table.Require("asset");
        var designColumn = table.Require("design");
        var meterColumn = table.Find("meter");
        var componentColumn = table.Find("component");
        var known = Columns
            .Select(name => (Name: name, Column: table.Find(name)))
            .Where(field => field.Column is not null)
            .ToList();
        if (
            table
                .Columns.Where((name, column) => name != "" && !known.Exists(field => field.Column == column))
                .FirstOrDefault() is
            { } unknown
        )
        {
            throw table.HeaderError(Names.Unknown("column", unknown, Columns));
        }

        (string, int)[] states =
        [
            .. known
                .Where(field => ProblemParts.StateFields.Contains(field.Name))
                .Select(field => (field.Name, field.Column!.Value)),
        ];
        var assets = new OrderedDictionary<string, JsonObject>();
        while (table.Read())
        {
            var id = Id(table, assetColumn);
            if (assets.TryAdd(id, []) || !table.IsBlank(designColumn))
            {
                SetOnce(assets[id], "design", Id(table, designColumn), table, designColumn);
            }

            if (meterColumn is { } column && table.OptionalNumber(column) is { } meter)
            {
                SetOnce(
                    assets[id],
                    "meter",
                    meter >= 0 ? meter : throw table.Error(column, $"must be 0 or more, but is {meter}"),
                    table,
                    column
                );
            }

            AddComponent(assets[id], table, componentColumn, states);
        }

        return assets;
    }

    private static void AddComponent(
        JsonObject asset,
        TableReader table,
        int? idColumn,
        (string Name, int Column)[] states
    )
    {
        var component = new JsonObject(
            states
                .Select(state => KeyValuePair.Create(state.Name, State(table, state.Name, state.Column)))
                .Where(state => state.Value is not null)
        );
        if (idColumn is { } column && !table.IsBlank(column))
        {
            component.Insert(0, "id", Id(table, column));
            (asset["components"] ??= new JsonArray()).AsArray().Add(component);
        }
        else if (component.Count > 0)
        {
            throw table.RowError($"gives {component.First().Key}, but not the component that it belongs to");
        }
    }

    private static JsonNode? State(TableReader table, string field, int column) =>
        field switch
        {
            _ when table.IsBlank(column) => null,
            "working" => table.OptionalBoolean(column),
            "allow" => JsonSerializer.SerializeToNode(
                table.Text(column).Split([',', ';'], StringSplitOptions.TrimEntries)
            ),
            _ => table.OptionalNumber(column),
        };

    private static string Id(TableReader table, int column) =>
        Names.FaultInId(table.Text(column)) is { } fault ? throw table.Error(column, fault) : table.Text(column);

    private static void SetOnce(JsonObject asset, string field, JsonNode value, TableReader table, int column)
    {
        if (!asset.TryAdd(field, value) && !JsonNode.DeepEquals(asset[field], value))
        {
            throw table.Error(
                column,
                $"differs from {asset[field]!.ToJsonString()}, which an earlier row gives for this asset"
            );
        }
    }
}
