using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SelMaint.Testing;

/// <summary>
/// Debian's Glewlwyd on loopback: a real OpenID provider, with one person who may read and plan, the console's public
/// client, and a gateway that may send facts. It insists on PKCE, takes each refresh token once, and gives access
/// tokens for a second, so that they are renewed at once.
/// </summary>
public sealed class Glewlwyd : IAsyncDisposable
{
    public const string ConsoleClient = "selmaint-console";
    public const string GatewayClient = "gateway";
    public const string Person = "planner";

    private const string Schema = "/usr/share/dbconfig-common/data/glewlwyd/install/sqlite3";

    private static readonly string[] PersonsScopes = ["openid", "selmaint.read", "selmaint.plan"];

    private readonly ScratchFolder folder = new();
    private readonly HeldPort port = new();
    private readonly HttpClient admin = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ConcurrentQueue<string> log = new();
    private readonly string password = Guid.NewGuid().ToString("N");
    private Process? process;

    public string Issuer => $"{Url}/api/oidc";

    public int TokensIssuedToPerson =>
        log.Count(line =>
            line.Contains(
                $"Access token generated for client '{ConsoleClient}' granted by user '{Person}'",
                StringComparison.Ordinal
            )
        );

    /// <summary>The calls that its sign-in page makes for a person who gives their password and agrees.</summary>
    public IEnumerable<(string Method, string Url, object Body)> SignInCalls =>
        [
            ("POST", $"{Url}/api/auth/", new { username = Person, password }),
            ("PUT", $"{Url}/api/auth/grant/{ConsoleClient}", new { scope = string.Join(' ', PersonsScopes) }),
        ];

    private string Url => $"http://127.0.0.1:{port.Number}";

    public static async Task<Glewlwyd> StartAsync()
    {
        var provider = new Glewlwyd();
        await provider.RunAsync();
        await provider.SetUpAsync();
        return provider;
    }

    public Task AddConsoleAsync(Uri console) =>
        PostAsync(
            "client",
            $$"""
            {"client_id":"{{ConsoleClient}}","confidential":false,"authorization_type":["code","refresh_token"],
             "redirect_uri":["{{new Uri(console, "/sign-in/callback")}}"],"scope":[]}
            """
        );

    public async Task<string> GatewayTokenAsync()
    {
        using var form = new FormUrlEncodedContent(
            new Dictionary<string, string>
            {
                ["grant_type"] = "client_credentials",
                ["client_id"] = GatewayClient,
                ["client_secret"] = password,
                ["scope"] = "selmaint.facts",
            }
        );
        using var answer = await admin.PostAsync($"{Issuer}/token", form);
        return (string)(await answer.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>())!["access_token"]!;
    }

    public async ValueTask DisposeAsync()
    {
        process!.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
        admin.Dispose();
        folder.Dispose();
        port.Dispose();
    }

    private async Task RunAsync()
    {
        var database = folder.PathOf("glewlwyd.db");
        (await Shell.RunAsync("sqlite3", [database, "PRAGMA synchronous = OFF", $".read {Schema}"])).EnsureSuccess();
        var settings = folder.Write(
            "glewlwyd.conf",
            $$"""
            port={{port.Number}}
            bind_address="127.0.0.1"
            external_url="{{Url}}"
            login_url="login.html"
            api_prefix="api"
            log_mode="console"
            log_level="INFO"
            cookie_secure=0
            admin_scope="g_admin"
            profile_scope="g_profile"
            hash_algorithm="SHA512"
            user_module_path="/usr/lib/glewlwyd/user"
            client_module_path="/usr/lib/glewlwyd/client"
            user_auth_scheme_module_path="/usr/lib/glewlwyd/scheme"
            plugin_module_path="/usr/lib/glewlwyd/plugin"
            database={ type="sqlite3"; path="{{database}}"; };

            """
        );
        process = Shell.Start("glewlwyd", [$"--config-file={settings}"]);
        process.OutputDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        await Eventually.TrueAsync("Glewlwyd has started", () =>
            process.HasExited
                ? throw new InvalidOperationException($"Glewlwyd has ended:\n{string.Join('\n', log)}")
                : Task.FromResult(log.Any(line => line.Contains("Glewlwyd started", StringComparison.Ordinal)))
        );
    }

    private async Task SetUpAsync()
    {
        // The account that its schema puts into every new database.
        await PostAsync("auth", """{"username":"admin","password":"password"}""");
        foreach (var scope in (string[])["facts", "read", "plan", "admin"])
        {
            await PostAsync("scope", $$"""{"name":"selmaint.{{scope}}","password_required":true,"scheme":{} }""");
        }

        await PostAsync(
            "user",
            JsonSerializer.Serialize(
                new
                {
                    username = Person,
                    password,
                    scope = PersonsScopes,
                }
            )
        );
        await PostAsync(
            "client",
            $$"""
            {"client_id":"{{GatewayClient}}","confidential":true,"password":"{{password}}","scope":["selmaint.facts"],
             "authorization_type":["client_credentials"],"token_endpoint_auth_method":["client_secret_post"]}
            """
        );

        using var key = RSA.Create(2048);
        await PostAsync(
            "mod/plugin",
            $$$"""
            {"module":"oidc","name":"oidc","display_name":"OpenID Connect","parameters":{
             "iss":"{{{Issuer}}}","jwt-type":"rsa","jwt-key-size":"256","jwks-show":true,"subject-type":"public",
             "key":{{{JsonValue.Create(key.ExportRSAPrivateKeyPem()).ToJsonString()}}},
             "cert":{{{JsonValue.Create(key.ExportSubjectPublicKeyInfoPem()).ToJsonString()}}},
             "access-token-duration":1,"refresh-token-duration":3600,"code-duration":600,
             "refresh-token-one-use":"always","pkce-allowed":true,"pkce-required":true,"allow-non-oidc":true,
             "auth-type-code-enabled":true,"auth-type-client-enabled":true,"auth-type-refresh-enabled":true}}
            """
        );
    }

    private async Task PostAsync(string path, string json)
    {
        using var answer = await admin.PostAsJsonAsync($"{Url}/api/{path}/", JsonNode.Parse(json));
        if (!answer.IsSuccessStatusCode)
        {
            throw new InvalidOperationException(
                $"Glewlwyd refused {path}: {await answer.Content.ReadAsStringAsync()}\n{string.Join('\n', log)}"
            );
        }
    }
}
