using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace SelMaint.Console.Tests.Pages;

/// <summary>
/// One embedded server without keys, which the tests of the pages share. Each uses assets of its own.
/// </summary>
public sealed class OpenConsole : IAsyncLifetime
{
    public const string Name = "open console";

    public EmbeddedInstallation Installation { get; } = new() { Variables = { ["SELMAINT_ALLOW_HOST"] = "127.0.0.1" } };

    public async ValueTask InitializeAsync() => await Installation.StartAsync();

    public ValueTask DisposeAsync() => Installation.DisposeAsync();
}

[CollectionDefinition(OpenConsole.Name)]
public sealed class OnTheOpenConsole : ICollectionFixture<OpenConsole>;

/// <summary>A test with a tab of its own, which fails if the browser or the server complained meanwhile.</summary>
[Trait("Starts", "Processes")]
public abstract class PageTests(OpenConsole console, Chromium chromium) : IAsyncLifetime
{
    protected Visit Visit { get; private set; } = null!;

    protected Testing.Api Api => console.Installation.Api;

    protected virtual BrowserNewContextOptions? Device => null;

    public async ValueTask InitializeAsync() => Visit = await chromium.VisitAsync(Api.Url, Device);

    public async ValueTask DisposeAsync()
    {
        await Visit.DisposeAsync();
        Assert.Empty(Visit.Faults);
        var log = console.Installation.Log.Split('\n');
        var failures = log.Where(line => line.Contains("fail: Microsoft.AspNetCore.Components")).ToList();
        Assert.True(failures.Count == 0, string.Join('\n', failures));
        GC.SuppressFinalize(this);
    }

    protected async Task SendAsync(params IEnumerable<object> facts)
    {
        await Api.PostFactsAsync(facts);
        await Api.SettleAsync();
    }
}
