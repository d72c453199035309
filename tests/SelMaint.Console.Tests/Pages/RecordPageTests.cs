namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class RecordPageTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    [Fact]
    public async Task A_used_part_is_fitted_in_the_state_in_which_it_came_off_and_a_sample_is_for_the_whole_asset()
    {
        var facts = await PumpStation.RegisterAsync(Api, LimitedPumps.Design());
        var serial = $"P-{Guid.NewGuid():N}";
        await SendAsync(
            Facts.With(facts.Maintenance(1, "a", "replace"), "serial", serial),
            facts.Meter(2, 0),
            facts.Meter(100, 80),
            facts.Maintenance(100, "a", "replace"),
            facts.Meter(200, 130)
        );
        await Visit.OpenAsync($"/record?kind=maintenance&asset={facts.Asset}&component=b");

        await Visit.Field("Action").SelectOptionAsync("replace");
        await Visit.Field("Serial number").FillAsync(serial);
        await Visit.PressAsync("Use this state");
        await Expect(Visit.Field("Age, h")).ToHaveValueAsync("80");
        await Visit.EnterAsync("Used of life, h", "95");
        await Visit.PressAsync("Record it");
        await Visit.SeeAsync($"replace of b, serial {serial}");
        await Visit.Field("A sensor's sample").CheckAsync();
        await Visit.Field("Sensor").FillAsync("vibration");
        await Visit.EnterAsync("Value", "-1.5");
        await Visit.PressAsync("Record it");
        await Visit.SeeAsync("vibration of the asset at -1.5");

        await Api.SettleAsync();
        var components = (await Api.GetAsync($"/v1/assets/{facts.Asset}"))["components"]!.AsArray();
        var fitted = components[1]!;
        Assert.Equal((serial, 80, 95), ((string?)fitted["serial"], (int)fitted["age"]!, (int)fitted["used"]!["life"]!));
        Assert.All(components, each => Assert.Equal(-1.5, (double)each!["sensors"]!["vibration"]!));
    }
}
