using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Console.Widgets;
using SelMaint.Contracts.Input;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Designs;
using SelMaint.Tables;
using SelMaint.Tables.Assets;
using SelMaint.Tables.Values;

namespace SelMaint.Console.Models;

/// <summary>
/// A list of assets as <c>selmaint send --assets</c> reads it, checked by the fleet's own rules before any is sent.
/// </summary>
internal sealed class AssetPreview
{
    /// <summary>Each takes a request of its own, while the page stays open.</summary>
    public const int MostAssets = 10_000;

    public const string LeaveOutUnknown = "leaveOutUnknown";

    private readonly OrderedDictionary<string, JsonObject> bodies;

    /// <param name="design">For the assets to which a table gives none.</param>
    /// <exception cref="InputException">The file cannot be read under these settings.</exception>
    public AssetPreview(byte[] file, IEnumerable<(string Name, string Value)> parameters, string? design)
    {
        var given = parameters.ToLookup(parameter => parameter.Name, parameter => parameter.Value);
        var options = TableOptions.Parse(setting => given[setting].FirstOrDefault(), inQuery: true);
        var mapping = new AssetMapping(setting => given[setting], options)
        {
            DefaultDesign = design,
            LeavesOutUnknown = given.Contains(LeaveOutUnknown),
        };
        bodies = AssetList.Read(file, options, mapping);
        Warnings = mapping.Warnings;
        if (mapping.Unused.FirstOrDefault() is { } unused)
        {
            throw new InputException(
                "?map",
                $"{Names.Quote(unused)} has no effect: the field or the column does not exist, or another column "
                    + "already has that field's name"
            );
        }

        if (bodies.Count is 0 or > MostAssets)
        {
            throw new InputException(
                "file",
                bodies.Count == 0
                    ? "lists no asset"
                    : $"lists more than {MostAssets:N0} assets; `selmaint send --assets` takes any number"
            );
        }
    }

    public IReadOnlyList<string> Warnings { get; }

    public IEnumerable<string> DesignIds => bodies.Values.Select(DesignOf).Distinct();

    public static UploadSettings CreateSettings()
    {
        string[] fields = ["asset", "design", "meter", "since", "component", "age", "working", "cycle", "serial"];
        return new()
        {
            Lists = [new() { Name = "map", Keys = [.. fields.Select(name => (name, name))] }],
            Singles =
            [
                UploadSetting.Ignore,
                new(LeaveOutUnknown, "Leave out every unknown column") { IsFlag = true },
                .. UploadSetting.OfTables,
            ],
        };
    }

    /// <param name="designs">Those of the <see cref="DesignIds"/> that are in use.</param>
    /// <param name="since">For the assets that need such a time, and have none of their own.</param>
    public List<ListedAsset> Check(IReadOnlyDictionary<string, Design> designs, DateTimeOffset? since) =>
        [.. bodies.Select(asset => Check(asset.Key, asset.Value, designs, since))];

    private static string DesignOf(JsonObject body) => (string)body["design"]!;

    private static ListedAsset Check(
        string id,
        JsonObject body,
        IReadOnlyDictionary<string, Design> designs,
        DateTimeOffset? since
    )
    {
        var name = DesignOf(body);
        if (!designs.TryGetValue(name, out var design))
        {
            return new(id, name, null, $"No design called {Names.Quote(name)} is in use.");
        }

        if (design.FollowsClock && body["since"] is null && since is null)
        {
            return new(id, name, null, "Its design counts days, so say since when it has been in this state.")
            {
                LacksSince = true,
            };
        }

        var dated = body.DeepClone();
        dated["since"] ??= design.FollowsClock ? since : null;
        var input = new JsonInput(JsonSerializer.SerializeToElement(dated));
        try
        {
            return new(id, name, Registrations.Read(input, design, input.Optional("since")?.Time()), null);
        }
        catch (InputException refused)
        {
            return new(id, name, null, StartingStateText.Of(refused.Errors[0], body));
        }
    }
}
