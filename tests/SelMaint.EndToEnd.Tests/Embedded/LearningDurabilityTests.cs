using SelMaint.EndToEnd.Tests.BothModes;

namespace SelMaint.EndToEnd.Tests.Embedded;

[Collection(EmbeddedMode.Name)]
public sealed class LearningDurabilityTests
{
    [Fact]
    public async Task Refits_and_policies_survive_a_kill_and_refits_survive_the_dropping_of_samples()
    {
        await using var server = new EmbeddedInstallation { Variables = { ["SELMAINT_WARM_UP"] = "on" } };
        await server.StartAsync();
        var (design, fanFailures) = await SimulatedFans.LoadAsync(server.Api, assets: 3, readings: 330);
        var belts = await RefitTests.RefitAsync(server.Api, design, "belt");

        var interrupted = await RefitTests.StartAsync(server.Api, design, "fan");
        await server.Api.PutAsync("/v1/designs/optimised", OptimisedPolicyTests.Design());
        await server.KillAsync();
        server.Variables["SELMAINT_KEEP_SAMPLES"] = "30";
        await server.StartAsync();
        await server.Api.SettleAsync();

        Assert.Equal("proposed", (string?)(await server.Api.GetAsync(interrupted))["status"]);
        Assert.Equal(
            6,
            (int)(await server.Api.GetAsync("/v1/designs/optimised"))["types"]!["t"]!["policy"]!["cycles"]!
        );

        foreach (
            var samples in Enumerable.Range(0, 3).Select(number => $"/v1/facts?kind=sensor&asset={design}-{number}")
        )
        {
            await Eventually.TrueAsync("samples are dropped", async () =>
                (await server.Api.ListAsync(samples)).Count < 330
            );
        }

        var beltsAgain = await RefitTests.RefitAsync(server.Api, design, "belt");
        var fans = await RefitTests.RefitAsync(server.Api, design, "fan");

        Assert.Equal(
            (double)belts["proposed"]!["logLikelihood"]!,
            (double)beltsAgain["proposed"]!["logLikelihood"]!,
            1e-4
        );
        Assert.Contains("samples have been dropped", fans["warnings"]!.ToJsonString());
        Assert.InRange((int)fans["data"]!["failures"]!, 5, fanFailures - 1);
        Assert.Equal((int)fans["data"]!["failures"]!, (double)fans["proposed"]!["expectedFailures"]!, 0.01);
    }
}
