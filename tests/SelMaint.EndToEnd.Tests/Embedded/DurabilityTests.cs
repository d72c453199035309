namespace SelMaint.EndToEnd.Tests.Embedded;

// In the embedded collection only so that its load does not run beside the other embedded tests.
[Collection(EmbeddedMode.Name)]
public sealed class DurabilityTests(EmbeddedFixture undisturbed)
{
    [Fact]
    public async Task Killing_the_process_under_load_loses_and_doubles_nothing()
    {
        const int Kills = 3;
        await using var server = new EmbeddedInstallation();
        await server.StartAsync();
        var assets = Enumerable.Range(0, 6).Select(index => $"durable-{index}").ToList();
        var histories = assets
            .Select((asset, seed) => PumpStation.History(new Facts(asset), seed, hours: 500, withFaults: false))
            .ToList();
        foreach (var api in (Api[])[server.Api, undisturbed.Installation.Api])
        {
            await Task.WhenAll(assets.Select(asset => PumpStation.RegisterAsync(api, asset: asset)));
        }

        // Only what was not acknowledged is sent again, so a false 202 shows as a missing fact.
        var acknowledged = 0;
        var total = histories.Sum(history => history.Count);
        var senders = Task.WhenAll(
            histories.Select(async history =>
            {
                foreach (var instants in history.GroupBy(fact => (string?)fact["time"]).Chunk(2))
                {
                    Interlocked.Add(
                        ref acknowledged,
                        (int)
                            (await server.Api.PostFactsAsync(instants.SelectMany(instant => instant))).Json["accepted"]!
                    );
                }
            })
        );
        for (var kill = 1; kill <= Kills; kill++)
        {
            var due = total * kill / (Kills + 3);
            SpinWait.SpinUntil(() => Volatile.Read(ref acknowledged) >= due || senders.IsCompleted);
            await server.KillAsync();
            Assert.InRange(acknowledged, due, total - 1);
            await server.StartAsync();
        }

        await senders;
        await undisturbed.Installation.Api.PostFactsAsync(histories.SelectMany(history => history));
        await Task.WhenAll(server.Api.SettleAsync(), undisturbed.Installation.Api.SettleAsync());
        foreach (var (asset, history) in assets.Zip(histories))
        {
            Assert.Equal(history.Count, (await server.Api.ListAsync($"/v1/facts?asset={asset}")).Count);
            Assert.Equal(
                await Outcome.OfAsync(undisturbed.Installation.Api, asset),
                await Outcome.OfAsync(server.Api, asset)
            );
        }
    }

    [Fact]
    public async Task A_second_process_on_the_same_folder_or_port_is_refused_in_one_line()
    {
        var running = undisturbed.Installation;

        var sameFolder = await Shell.SelmaintAsync("serve", "--data", running.Folder, "--urls", "http://127.0.0.1:0");
        var samePort = await Shell.SelmaintAsync(
            "serve",
            "--data",
            Path.Combine(running.Folder, "other"),
            "--urls",
            $"http://127.0.0.1:{running.Api.Url.Port}"
        );

        Assert.Equal((1, 1), (sameFolder.ExitCode, samePort.ExitCode));
        Assert.Matches("^error: The data folder .* is in use by another selmaint process.*\n$", sameFolder.Error);
        Assert.Matches("^error: Cannot listen: .*address already in use.*\n$", samePort.Error);
    }

    [Fact]
    public async Task Old_samples_are_dropped_without_changing_the_state_and_facts_from_before_are_shown_as_too_late()
    {
        await using var server = new EmbeddedInstallation();
        await server.StartAsync();
        var facts = await PumpStation.RegisterAsync(server.Api);
        var history = PumpStation.History(facts, seed: 7, hours: 400, withFaults: false);
        await server.Api.PostFactsAsync(history);
        await server.Api.SettleAsync();
        var before = await Outcome.OfAsync(server.Api, facts.Asset);

        await server.StopAsync();
        server.Variables["SELMAINT_KEEP_SAMPLES"] = "30";
        await server.StartAsync();
        await Eventually.TrueAsync("samples are dropped", async () =>
            (await server.Api.ListAsync("/v1/facts?kind=sensor")).Count < 500
        );
        Assert.Equal(before, await Outcome.OfAsync(server.Api, facts.Asset));
        Assert.Equal(
            history.Count(fact => (string?)fact["kind"] == "meter"),
            (await server.Api.ListAsync("/v1/facts?kind=meter")).Count
        );
        var curve = await server.Api.GetAsync($"/v1/assets/{facts.Asset}/components/a/curve");
        Assert.NotNull(curve["since"]);
        Assert.Equal(
            (double)(await server.Api.GetAsync($"/v1/assets/{facts.Asset}"))["components"]![0]!["cycleReliability"]!,
            (double)curve["points"]!.AsArray()[^1]!["cycleReliability"]!
        );

        var design = PumpStation.Design();
        design["budget"] = 1e6;
        await server.Api.PutAsync($"/v1/designs/{facts.Asset}", design);
        await server.Api.PostFactsAsync(facts.Failure(1.5, "a"));
        await server.Api.SettleAsync();

        Assert.Equal(before.Split('\n')[1..], (await Outcome.OfAsync(server.Api, facts.Asset)).Split('\n')[1..]);
        Assert.Equal(
            "tooLate",
            (string?)Assert.Single(await server.Api.ListAsync("/v1/facts?status=setAside"))["reason"]
        );
        Assert.Equal(
            HttpStatusCode.Conflict,
            (
                await server.Api.TryAsync(
                    HttpMethod.Put,
                    $"/v1/assets/{facts.Asset}",
                    new { design = facts.Asset, meter = 5 }
                )
            ).Status
        );
    }
}
