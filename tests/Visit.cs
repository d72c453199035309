using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace SelMaint.Tests;

/// <summary>The machine's own Chromium, started once for all the tests of a project.</summary>
public sealed class Chromium : IAsyncDisposable
{
    // The headless shell is the same engine without the browser's own windows, which cost more than the pages do.
    private static readonly string[] Names =
    [
        "chromium-headless-shell",
        "chromium",
        "chromium-browser",
        "google-chrome",
    ];

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> started = new(StartAsync);

    public async Task<Visit> VisitAsync(Uri server, BrowserNewContextOptions? device = null)
    {
        device ??= new()
        {
            ViewportSize = new() { Width = 1440, Height = 900 },
        };
        device.BaseURL = server.AbsoluteUri;
        var context = await (await started.Value).Browser.NewContextAsync(device);
        context.SetDefaultTimeout(Visit.TimeoutMs);
        return new Visit(await context.NewPageAsync(), server);
    }

    public async ValueTask DisposeAsync()
    {
        if (started.IsValueCreated)
        {
            var (driver, browser) = await started.Value;
            await browser.DisposeAsync();
            driver.Dispose();
        }
    }

    private static async Task<(IPlaywright, IBrowser)> StartAsync()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
        var program = Names
            .SelectMany(_ => folders, (name, folder) => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException("Chromium is not on the PATH. tests/run installs it.");
        Assertions.SetDefaultExpectTimeout(Visit.TimeoutMs);
        var driver = await Playwright.CreateAsync();
        return (
            driver,
            await driver.Chromium.LaunchAsync(
                new() { ExecutablePath = program, Args = ["--disable-gpu", "--disable-quic"] }
            )
        );
    }
}

/// <summary>One person's tab on the console, used by what things are called, as they would use it.</summary>
public sealed class Visit : IAsyncDisposable
{
    // Only a guard against hanging.
    public const int TimeoutMs = 60_000;

    public Visit(IPage page, Uri server)
    {
        Page = page;
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Type == "error", message.Text);
        page.Request += (_, request) =>
            Note(!request.Url.StartsWith(server.AbsoluteUri, StringComparison.Ordinal), $"fetched {request.Url}");

        void Note(bool isFault, string text)
        {
            if (isFault)
            {
                Faults.Enqueue(text);
            }
        }
    }

    public IPage Page { get; }

    /// <summary>Script errors, breaches of the content policy, and anything loaded from elsewhere.</summary>
    public ConcurrentQueue<string> Faults { get; } = new();

    public async Task OpenAsync(string address)
    {
        await Page.GotoAsync(address);
        await UntilLiveAsync();
    }

    public Task UntilLiveAsync() => Page.Locator("[data-live]").WaitForAsync();

    public ILocator Panel(string title) => Page.GetByRole(AriaRole.Region, new() { Name = title, Exact = true });

    public ILocator Row(string panel, string text) =>
        Panel(panel).GetByRole(AriaRole.Row).Filter(new() { HasText = text });

    public ILocator Figure(string label) =>
        Page.Locator(".figure", new() { Has = Page.GetByText(label, new() { Exact = true }) }).Locator("strong");

    public ILocator Field(string label) =>
        Page.GetByLabel(label, new() { Exact = true })
            .Or(Page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true }));

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First;

    public Task SeeAsync(string text) =>
        Assertions.Expect(Page.Locator("body")).ToContainTextAsync(text, new() { UseInnerText = true });

    /// <summary>Presses each in turn, such as a button and then its confirmation.</summary>
    public async Task PressAsync(params string[] buttons)
    {
        foreach (var button in buttons)
        {
            await Button(button).ClickAsync();
        }
    }

    /// <summary>Types into a field and leaves it.</summary>
    public async Task EnterAsync(string label, string text)
    {
        await Field(label).FillAsync(text);
        await Field(label).BlurAsync();
    }

    /// <summary>
    /// Blazor starts listening to a file field a moment after it appears, and would miss a file chosen before that.
    /// </summary>
    public async Task<ILocator> FileFieldAsync(string label)
    {
        await Page.WaitForFunctionAsync(
            "field => '_blazorInputFileNextFileId' in field",
            await Field(label).ElementHandleAsync()
        );
        return Field(label);
    }

    // A page that is left tells the server so. One whose browser just goes is kept, and refreshed, for three minutes.
    public async ValueTask DisposeAsync()
    {
        await Page.GotoAsync("about:blank");
        await Page.Context.DisposeAsync();
    }
}
