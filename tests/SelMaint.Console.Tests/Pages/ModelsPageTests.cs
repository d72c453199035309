using System.Text;
using Microsoft.Playwright;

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

        await (await Visit.FileFieldAsync("Failure log")).SetInputFilesAsync(
            new FilePayload
            {
                Name = "log.csv",
                MimeType = "text/csv",
                Buffer = Encoding.UTF8.GetBytes("hours,status\n10,failed\nsoon,failed\n"),
            }
        );
        await Visit.PressAsync("Fit it");
        await Expect(panel.GetByRole(AriaRole.Alert)).ToContainTextAsync("row 3");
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
}
