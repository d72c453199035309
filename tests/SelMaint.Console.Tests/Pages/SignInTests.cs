using System.Net;
using System.Text;
using System.Web;
using Microsoft.Playwright;

namespace SelMaint.Console.Tests.Pages;

/// <summary>A server that starts empty, and accepts keys and a real OpenID provider's tokens.</summary>
public sealed class GuardedConsole : IAsyncLifetime
{
    public EmbeddedInstallation Installation { get; } = new();

    public Glewlwyd Authority { get; private set; } = null!;

    public string AdminKey { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        Authority = await Glewlwyd.StartAsync();
        Installation.Variables["SELMAINT_OIDC_AUTHORITY"] = Authority.Issuer;
        Installation.Variables["SELMAINT_OIDC_AUDIENCE"] = $"{Glewlwyd.ConsoleClient},{Glewlwyd.GatewayClient}";
        Installation.Variables["SELMAINT_OIDC_AUDIENCE_CLAIM"] = "client_id";
        Installation.Variables["SELMAINT_OIDC_CLIENT_ID"] = Glewlwyd.ConsoleClient;
        await Installation.StartAsync();
        await Authority.AddConsoleAsync(Installation.Api.Url);
        AdminKey = await KeysAsync("create", "chief", "--scopes", "admin");
    }

    public async Task<string> KeysAsync(params string[] arguments) =>
        (await Shell.SelmaintAsync(["keys", .. arguments, .. Installation.StoreFlags])).EnsureSuccess().Output.Trim();

    public async ValueTask DisposeAsync()
    {
        await Installation.DisposeAsync();
        await Authority.DisposeAsync();
    }
}

[Trait("Starts", "Processes")]
public sealed class SignInTests(GuardedConsole console, Chromium chromium)
    : IClassFixture<GuardedConsole>,
        IAsyncLifetime
{
    private Visit visit = null!;

    public async ValueTask InitializeAsync() => visit = await chromium.VisitAsync(console.Installation.Api.Url);

    public ValueTask DisposeAsync() => visit.DisposeAsync();

    [Fact]
    public async Task A_newcomer_is_led_from_an_empty_installation_to_a_plan_and_the_page_outlives_a_restart()
    {
        await SignInAsync("/", console.AdminKey);
        await visit.Link("Store a design.").ClickAsync();
        await visit.PressAsync("An example: a simulated ferry");
        await visit.EnterAsync("Name", "ferry");
        await visit.PressAsync("Store it");
        await visit.EnterAsync("Asset", "M/V Tern");
        await visit.Panel("Register an asset").GetByLabel("Design").SelectOptionAsync("ferry");
        await visit.PressAsync("Register it");
        await visit.Link("End a mission").ClickAsync();
        await (await visit.FileFieldAsync("File")).SetInputFilesAsync(
            new FilePayload
            {
                Name = "hours.csv",
                MimeType = "text/csv",
                Buffer = Encoding.UTF8.GetBytes("asset;time;meter\nM/V Tern;2020-01-01T00:00:00Z;1500\n"),
            }
        );
        await visit.PressAsync("Send the file");
        await visit.SeeAsync("1 fact recorded.");
        await visit.EnterAsync("Mission", "maiden voyage");
        await visit.PressAsync("Record it");
        await visit.Link("Go to M/V Tern").ClickAsync();
        await visit.Link("After maiden voyage").ClickAsync();
        await visit.SeeAsync("Proved optimal");
        var sheet = await visit.Page.RunAndWaitForPopupAsync(() => visit.Link("Job sheet").ClickAsync());
        await Expect(sheet.Locator("body")).ToContainTextAsync("maiden voyage");
        Assert.Empty(visit.Faults);

        await console.Installation.KillAsync();
        await visit.SeeAsync("this page is out of date");
        await console.Installation.StartAsync();

        await Expect(visit.Page.GetByText("this page is out of date")).ToBeHiddenAsync();
        await visit.UntilLiveAsync();
        await visit.SeeAsync("Plan for M/V Tern after maiden voyage");
    }

    [Fact]
    public async Task A_reader_is_offered_no_changes_and_is_out_as_soon_as_the_key_is_revoked()
    {
        var key = await console.KeysAsync("create", "wall", "--scopes", "read");

        await SignInAsync("/record?kind=meter", key);

        await Expect(visit.Field("A meter reading")).ToBeCheckedAsync();
        await Expect(visit.Button("Record it")).ToBeDisabledAsync();
        await visit.SeeAsync("Needs the scope facts.");
        await visit.Link("Operations").ClickAsync();
        await visit.SeeAsync("Every queue is empty");
        await Expect(visit.Page.Locator("main").GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
        await console.KeysAsync("revoke", "wall");
        await visit.SeeAsync("Your sign-in has ended");
    }

    [Fact]
    public async Task The_cookie_is_not_the_key_cannot_change_anything_through_the_api_and_ends_at_sign_out()
    {
        await SignInAsync("/", console.AdminKey);
        var cookie = Assert.Single(await visit.Page.Context.CookiesAsync(), cookie =>
            cookie.Name == "selmaint-session"
        );
        using var holder = new Testing.Api(console.Installation.Api.Url);
        holder.Http.DefaultRequestHeaders.Add("Cookie", $"{cookie.Name}={cookie.Value}");

        Assert.True(cookie.HttpOnly);
        Assert.DoesNotContain(console.AdminKey, cookie.Value + await visit.Page.ContentAsync());
        var databaseFiles = Directory.GetFiles(console.Installation.Folder, "*.db*");
        Assert.NotEmpty(databaseFiles);
        Assert.All(databaseFiles, file =>
        {
            using var stored = new StreamReader(
                new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite),
                Encoding.Latin1
            );
            Assert.DoesNotMatch($"{console.AdminKey}|{cookie.Value}", stored.ReadToEnd());
        });
        Assert.Equal(HttpStatusCode.OK, (await holder.TryAsync(HttpMethod.Get, "/v1/assets")).Status);
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await holder.TryAsync(HttpMethod.Put, "/v1/designs/forged", PumpStation.Design())).Status
        );

        await visit.PressAsync("Sign out");
        await visit.SeeAsync("Sign in to SelMaint");
        Assert.Equal(HttpStatusCode.Unauthorized, (await holder.TryAsync(HttpMethod.Get, "/_blazor")).Status);
        Assert.Equal(HttpStatusCode.Unauthorized, (await holder.TryAsync(HttpMethod.Get, "/v1/assets")).Status);
    }

    [Fact]
    public async Task A_wrong_key_or_one_that_cannot_read_is_told_so_and_a_sign_in_never_leads_off_the_site()
    {
        await visit.Page.GotoAsync("/sign-in?next=//elsewhere.invalid/");

        await SubmitAsync("not-a-key");
        await visit.SeeAsync("That key is unknown");
        await SubmitAsync(await console.Authority.GatewayTokenAsync());
        await visit.SeeAsync("needs the scope read");
        await SubmitAsync(console.AdminKey);

        await Expect(visit.Page).ToHaveURLAsync("/");
    }

    [Fact]
    public async Task The_authority_signs_a_person_in_with_the_scopes_that_it_grants_and_renews_their_token()
    {
        await visit.Page.GotoAsync("/models");

        await visit.Link("Sign in with your organisation").ClickAsync();
        await SignInAtAuthorityAsync();

        await visit.SeeAsync("oidc:");
        await Expect(visit.Button("Fit it")).ToBeEnabledAsync();
        await Expect(visit.Button("Start a refit")).ToBeDisabledAsync();
        await Eventually.TrueAsync("a renewed token has been renewed", () =>
            Task.FromResult(console.Authority.TokensIssuedToPerson >= 3)
        );
    }

    private async Task SignInAtAuthorityAsync()
    {
        await visit.Page.WaitForURLAsync("**/login.html?**");
        foreach (var (method, url, body) in console.Authority.SignInCalls)
        {
            await visit.Page.APIRequest.FetchAsync(
                url,
                new()
                {
                    Method = method,
                    DataObject = body,
                    FailOnStatusCode = true,
                }
            );
        }

        var goOn = HttpUtility.ParseQueryString(new Uri(visit.Page.Url).Query)["callback_url"];
        await visit.Page.GotoAsync($"{goOn}&g_continue");
    }

    private async Task SignInAsync(string page, string key)
    {
        await visit.Page.GotoAsync(page);
        await SubmitAsync(key);
        await visit.UntilLiveAsync();
    }

    private async Task SubmitAsync(string key)
    {
        await visit.Field("API key or access token").FillAsync(key);
        await visit.PressAsync("Sign in");
    }
}
