using System.Text;
using Microsoft.Playwright;

namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class OnboardPageTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    private const string Files = "Tables, as CSV or Excel";
    private const string Store = "Store designs, assets and facts";

    [Fact]
    public async Task An_export_leads_to_a_first_plan_with_no_json_and_the_next_doubles_nothing()
    {
        var export = Repository.PathOf("examples/export/work-orders.csv");
        await Visit.OpenAsync("/onboard");

        await (await Visit.FileFieldAsync(Files)).SetInputFilesAsync(export);
        await Visit.SeeAsync("what did each kind of order do");
        await Visit.PressAsync("Go on");
        await Visit.SeeAsync("190 used, 60 skipped as asked");
        await Visit.SeeAsync("These plans, simulated");
        await Visit.PressAsync(Store, "Work out its plan");

        await Visit.SeeAsync("This plan has not been issued.");
        await Expect(Visit.Panel("Put it into service")).ToContainTextAsync("Looks ahead");
        var design = await Api.GetAsync("/v1/designs/fleet");
        Assert.NotNull(design["assumed"]!["structure"]);
        var before = await Api.ListAsync("/v1/facts?asset=P-101");

        await Visit.OpenAsync("/onboard");
        var overlap = File.ReadLines(export).Last(line => line.Contains("P-101") && !line.Contains("INSP"));
        var next = $"{File.ReadLines(export).ElementAt(2)}\n{overlap}\n1,p-101,BEARING,PM,28/09/2026,100,1";
        await (await Visit.FileFieldAsync(Files)).SetInputFilesAsync(
            new FilePayload
            {
                Name = "next.csv",
                MimeType = "text/csv",
                Buffer = Encoding.UTF8.GetBytes(next),
            }
        );
        await Visit.PressAsync("Answer as for the last export", Store);

        await Visit.SeeAsync("The server's design \"fleet\" is kept as it is.");
        await Api.SettleAsync();
        var after = await Api.ListAsync("/v1/facts?asset=P-101");
        Assert.Equal(before.Count + 1, after.Count);
        Assert.All(after, entry => Assert.Equal("counted", (string?)entry["status"]));
    }

    [Fact]
    public async Task The_command_retracts_what_no_longer_holds_and_keeps_a_design_that_was_edited_on_the_server()
    {
        using var folder = new ScratchFolder();
        var id = $"a{Guid.NewGuid():N}";
        var orders = folder.Write(
            "orders.csv",
            $"asset,date,part,type\n{id},2025-01-01,fan,PM\n{id},2025-02-01,fan,IN"
        );
        string[] onboard = ["onboard", orders, "--out", $"{orders}.draft", "--url", Api.Url.AbsoluteUri];
        await Shell.SelmaintAsync([.. onboard, "--failure=none", "--design", id]);
        await Api.SettleAsync();
        var design = await Api.GetAsync($"/v1/designs/{id}");
        design["budget"] = 7;
        await Api.PutAsync($"/v1/designs/{id}", design);

        var run = await Shell.SelmaintAsync([.. onboard, "--skip=type=IN"]);

        await Api.SettleAsync();
        Assert.Contains("Facts retracted: 1.", run.Output);
        Assert.Equal(7, (int?)(await Api.GetAsync($"/v1/designs/{id}"))["budget"]);
        var asset = await Api.GetAsync($"/v1/assets/{id}?at=2025-02-11T00:00:00Z");
        Assert.Equal(41, (double)asset["components"]![0]!["age"]!, 1e-9);
    }
}
