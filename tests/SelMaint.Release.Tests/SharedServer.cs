namespace SelMaint.Release.Tests;

/// <summary>
/// An embedded server that holds the README's ferry, for the tests of its collection to use one at a time.
/// </summary>
[CollectionDefinition]
[Trait("Starts", "Processes")]
public sealed class SharedServer : ICollectionFixture<SharedServer.Fixture>
{
    public sealed class Fixture : IAsyncLifetime
    {
        public EmbeddedInstallation Installation { get; } =
            new() { Variables = { ["SELMAINT_ALLOW_HOST"] = "127.0.0.1" } };

        public Api Api => Installation.Api;

        public JsonNode OpenApi { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            var ferries = Repository.PathOf("examples/ferries");
            await Installation.StartAsync();
            (
                await Shell.SelmaintAsync(
                    "send",
                    $"{ferries}/facts.csv",
                    "--design",
                    $"ferry={ferries}/design.json",
                    "--assets",
                    $"{ferries}/assets.json",
                    "--url",
                    $"{Api.Url}"
                )
            ).EnsureSuccess();
            await Api.SettleAsync();
            OpenApi = await Api.GetAsync("/openapi/v1.json");
        }

        /// <summary>Removes the feeds and subscriptions, before the servers that they name go away.</summary>
        public async Task DisconnectAsync()
        {
            foreach (var list in (string[])["/v1/feeds", "/v1/subscriptions"])
            {
                foreach (var item in await Api.ListAsync(list))
                {
                    await Api.InsistAsync(HttpMethod.Delete, $"{list}/{item["id"]}");
                }
            }
        }

        public ValueTask DisposeAsync() => Installation.DisposeAsync();
    }
}
