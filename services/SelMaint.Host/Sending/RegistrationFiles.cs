using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Host.CommandLine;
using SelMaint.Tables;
using SelMaint.Tables.Assets;

namespace SelMaint.Host.Sending;

/// <summary>The designs and assets to register before any fact is sent.</summary>
internal sealed class RegistrationFiles
{
    private readonly List<(string Id, byte[] Json, string Place)> designs = [];
    private readonly List<(string Id, byte[] Json, string Place)> assets = [];

    public int DesignCount => designs.Count;

    public int AssetCount => assets.Count;

    /// <param name="designArguments">Each is ID=FILE.</param>
    public static RegistrationFiles Read(
        string[] designArguments,
        string[] assetFiles,
        TableOptions options,
        AssetMapping mapping
    )
    {
        var read = new RegistrationFiles();
        foreach (var argument in designArguments)
        {
            if (argument.Split('=', 2) is not [var id, var path] || Names.FaultInId(id) is not null)
            {
                throw new InputException(
                    "--design",
                    $"must be ID=FILE, such as pumps=design.json, but is {Names.Quote(argument)}"
                );
            }

            read.designs.Add((id, InputFile.Parse(path, bytes => JsonText.Read(bytes, CheckedDesign)), path));
        }

        foreach (var path in assetFiles)
        {
            read.assets.AddRange(
                InputFile
                    .Parse(path, bytes => AssetList.Read(bytes, options, mapping))
                    .Select(asset => (asset.Key, Json(asset.Value), $"{path}, asset {Names.Quote(asset.Key)}"))
            );
        }

        return read;
    }

    public async Task SendAsync(ApiClient client, Terminal terminal, CancellationToken cancellation)
    {
        foreach (var (id, json, place) in designs)
        {
            await PlacingErrors(client.PutDesignAsync(id, ApiBody.Json(json), cancellation), place);
        }

        using var progress = new ProgressLine(terminal);
        foreach (var (done, (id, json, place)) in assets.Index())
        {
            await PlacingErrors(client.PutAssetAsync(id, ApiBody.Json(json), cancellation), place);
            if (progress.IsDue)
            {
                progress.Show($"Registering assets: {done + 1:N0} of {assets.Count:N0}");
            }
        }
    }

    private static byte[] CheckedDesign(JsonInput input)
    {
        Problem.Read(input);
        return Json(input.Element);
    }

    private static byte[] Json<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, ContractJson.Options);

    private static async Task PlacingErrors(Task request, string place)
    {
        try
        {
            await request;
        }
        catch (InputException refused)
        {
            throw refused.Within(place);
        }
    }
}
