using System.Text;
using Microsoft.Playwright;
using SelMaint.Console.Models;

namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class ModelsPageTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    [Fact]
    public async Task A_failure_log_is_fitted_as_the_command_fits_it_and_its_lifetime_goes_into_a_design()
    {
        var log = Repository.PathOf("examples/lifetimes/bearings.csv");
        var design = (await PumpStation.RegisterAsync(Api)).Asset;
        var panel = Visit.Panel("Fit a failure log");
        await Visit.OpenAsync("/models");

        await UploadAsync("Failure log", "hours,status\n10,x\n20,y\n,y\n30,y\n");
        await Visit.PressAsync("Fit it");
        await Visit.EnterAsync("Outcomes that are failures", "x");
        await Visit.PressAsync("Fit it");
        await Expect(panel.GetByRole(AriaRole.Alert)).ToContainTextAsync("row 4");
        await Visit.Field("Leave out rows with no age").CheckAsync();
        await Visit.PressAsync("Fit it");
        await Visit.SeeAsync("Counted 3 components: 1 failure (\"x\") and 2 survivors (\"y\").");
        await Visit.EnterAsync("Outcomes that are failures", "");
        await Visit.Field("Failure log").SetInputFilesAsync(log);
        await Visit.PressAsync("Fit it");
        await Visit.SeeAsync("Fits to 60 lives with 32 failures");
        await ChooseTypeAsync(panel, design);
        await Visit.PressAsync("Use this lifetime", "Store a new version, and recompute its assets");

        await Visit.SeeAsync("in version 2");
        var printed = System.Text.Json.Nodes.JsonNode.Parse((await Shell.SelmaintAsync("fit", log, "--json")).Output)!;
        Assert.Equal(
            printed["fits"]![0]!["lifetime"]!.ToJsonString(),
            (await Api.GetAsync($"/v1/designs/{design}"))["types"]!["pump"]!["lifetime"]!.ToJsonString()
        );
    }

    [Fact]
    public async Task The_fit_form_has_a_field_for_every_parameter_of_the_route()
    {
        var form = FitSettings.Create();
        var lists = form.Lists.SelectMany(list => list.Name is { } name ? [name] : list.Keys.Select(each => each.Key));

        var parameters = (await Api.GetAsync("/openapi/v1.json"))["paths"]!["/v1/fit"]!["post"]!["parameters"]!;

        Assert.Equal(
            parameters.AsArray().Select(parameter => (string?)parameter!["name"]).Order(),
            lists.Concat(form.Singles.Select(setting => setting.Name)).Order()
        );
    }

    [Fact]
    public async Task A_table_of_assets_is_mapped_previewed_and_registered_and_leaves_a_known_asset_as_it_is()
    {
        var known = (await PumpStation.RegisterAsync(Api)).Asset;
        var panel = Visit.Panel("Register assets from a table");
        await Visit.OpenAsync("/models");

        await UploadAsync("List of assets", $"Tag;Hours;component;Run\n{known};5;;\n{known}-2;1200;b;300\n");
        await Visit.Field("Where it names no design").SelectOptionAsync(known);
        foreach (var (row, (field, column)) in new[] { ("asset", "Tag"), ("meter", "Hours"), ("age", "Run") }.Index())
        {
            await panel.GetByRole(AriaRole.Button, new() { Name = "Map a column" }).ClickAsync();
            await Expect(panel.GetByLabel("Field").Nth(row)).ToBeFocusedAsync();
            await panel.GetByLabel("Field").Nth(row).FillAsync(field);
            await panel.GetByLabel("Its column").Nth(row).FillAsync(column);
        }

        await Visit.PressAsync("Preview the assets");
        await Visit.SeeAsync("b: age 300");
        await Visit.PressAsync("Register 1 asset");
        await Visit.SeeAsync("1 asset registered.");

        var added = await Api.GetAsync($"/v1/assets/{known}-2");
        Assert.Equal((1200, 300), ((int)added["meter"]!, (int)added["components"]![1]!["age"]!));
        Assert.Equal(0, (int)(await Api.GetAsync($"/v1/assets/{known}"))["meter"]!);
    }

    [Fact]
    public async Task A_refit_is_shown_beside_the_current_model_and_accepted()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(
            PumpStation
                .History(facts, seed: 3, hours: 400, withFaults: false)
                .Where(fact => (string?)fact["kind"] != "missionEnded")
        );
        await Visit.OpenAsync("/models");

        await ChooseTypeAsync(Visit.Panel("Refit from the fleet's own facts"), facts.Asset);
        await Visit.PressAsync("Start a refit");
        await Expect(Visit.Page.GetByRole(AriaRole.Row, new() { Name = "Lifetime Weibull" })).ToBeVisibleAsync();
        await Visit.PressAsync("Accept", "Store a new version, and recompute its assets");

        await Visit.SeeAsync("Accepted by local as version 2.");
    }

    [Fact]
    public async Task An_error_in_a_design_is_shown_at_its_line_and_nobody_overwrites_a_newer_version_unawares()
    {
        var design = (await PumpStation.RegisterAsync(Api)).Asset;
        await Visit.OpenAsync($"/design?id={design}");
        await Visit.PressAsync("JSON");
        var text = await Visit.Field("The design").InputValueAsync();

        await Visit.EnterAsync("The design", text.Replace("\"shape\"", "\"shap\"", StringComparison.Ordinal));
        await Expect(Visit.Page.Locator(".faulty")).ToContainTextAsync("\"shap\": 2.4");
        await Visit.SeeAsync("did you mean \"shape\"");
        await Visit.Page.GetByRole(AriaRole.Button, new() { Name = "Go to line" }).ClickAsync();
        await Expect(Visit.Field("The design")).ToBeFocusedAsync();
        await Visit.PressAsync("Store it");
        await Visit.SeeAsync("The design was not stored.");

        await Visit.EnterAsync("The design", text.Replace("2.4", "2.6", StringComparison.Ordinal));
        await Visit.PressAsync("Store it");
        await Visit.SeeAsync("is stored as version 2");
        await Api.PutAsync($"/v1/designs/{design}", PumpStation.Design());
        await Visit.PressAsync("Store it");
        await Visit.SeeAsync("has stored version 3 meanwhile");
    }

    private static async Task ChooseTypeAsync(ILocator panel, string design)
    {
        await panel.GetByLabel("Design").SelectOptionAsync(design);
        await panel.GetByLabel("Component type").SelectOptionAsync("pump");
    }

    private async Task UploadAsync(string label, string table) =>
        await (await Visit.FileFieldAsync(label)).SetInputFilesAsync(
            new FilePayload
            {
                Name = "table.csv",
                MimeType = "text/csv",
                Buffer = Encoding.UTF8.GetBytes(table),
            }
        );
}
