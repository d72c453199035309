using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;

namespace SelMaint.StandIns;

/// <summary>
/// An OpenID Connect issuer on loopback. It writes its tokens by hand, sharing no code with what checks them.
/// </summary>
public sealed class StandInAuthority : IAsyncDisposable
{
    public const string Audience = "selmaint-api";
    public const string ClientId = "selmaint-console";

    private readonly RSA key = RSA.Create(2048);
    private readonly ConcurrentDictionary<string, Grant> grants = new();
    private readonly WebApplication app;
    private int renewals;

    private StandInAuthority()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        app = builder.Build();
        var n = Base64Url.EncodeToString(key.ExportParameters(false).Modulus);
        var e = Base64Url.EncodeToString(key.ExportParameters(false).Exponent);
        var publicKey = new
        {
            kty = "RSA",
            use = "sig",
            kid = "one",
            n,
            e,
        };
        app.MapGet("/plant/keys", () => new { keys = new[] { publicKey } });
        app.MapGet("/plant/.well-known/openid-configuration", Describe);
        app.MapGet("/plant/authorize", Authorize);
        app.MapPost("/plant/token", ExchangeAsync);
    }

    public bool IsDown { get; set; }

    /// <summary>How long it says that the tokens from a sign-in last.</summary>
    public int ExpiresInSeconds { get; set; } = 300;

    public int Renewals => renewals;

    public string Issuer => $"{app.Urls.Single()}/plant";

    public static async Task<StandInAuthority> StartAsync()
    {
        var authority = new StandInAuthority();
        await authority.app.StartAsync();
        return authority;
    }

    public static long MinutesFromNow(int minutes) => DateTimeOffset.UtcNow.AddMinutes(minutes).ToUnixTimeSeconds();

    /// <param name="changes">
    /// Claims, as JSON, that are added to a valid token's or replace them. Null removes one.
    /// </param>
    public string Token(string changes, RSA? signer = null, string algorithm = "RS256")
    {
        var claims = new JsonObject
        {
            ["iss"] = Issuer,
            ["aud"] = Audience,
            ["sub"] = "user-1",
            ["exp"] = MinutesFromNow(30),
        };
        foreach (var (name, value) in JsonNode.Parse(changes)!.AsObject())
        {
            claims.Remove(name);
            if (value is not null)
            {
                claims[name] = value.DeepClone();
            }
        }

        var signed = $"{Encode(new() { ["alg"] = algorithm, ["kid"] = "one" })}.{Encode(claims)}";
        var signature = (signer ?? key).SignData(
            Encoding.ASCII.GetBytes(signed),
            HashAlgorithmName.SHA256,
            RSASignaturePadding.Pkcs1
        );
        return $"{signed}.{(algorithm == "none" ? "" : Base64Url.EncodeToString(signature))}";
    }

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        key.Dispose();
    }

    private static string Encode(JsonObject json) =>
        Base64Url.EncodeToString(Encoding.UTF8.GetBytes(json.ToJsonString()));

    // Whoever asks is taken to be user-1, who may read and plan.
    private IResult Describe() =>
        IsDown
            ? Results.StatusCode(500)
            : Results.Json(
                new
                {
                    issuer = Issuer,
                    jwks_uri = $"{Issuer}/keys",
                    authorization_endpoint = $"{Issuer}/authorize",
                    token_endpoint = $"{Issuer}/token",
                }
            );

    private IResult Authorize(HttpRequest request)
    {
        var query = request.Query;
        var code = Guid.NewGuid().ToString();
        var granted = query["scope"].ToString().Split(' ').Intersect(["selmaint.read", "selmaint.plan"]);
        grants[code] = new Grant(
            query["code_challenge"].ToString(),
            query["nonce"].ToString(),
            string.Join(' ', granted)
        );
        return Results.Redirect(
            QueryHelpers.AddQueryString(
                query["redirect_uri"]!,
                new Dictionary<string, string?> { ["code"] = code, ["state"] = query["state"] }
            )
        );
    }

    // A code needs its verifier, and neither a code nor a refresh token serves twice.
    private async Task<IResult> ExchangeAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        var isRenewal = form["grant_type"] == "refresh_token";
        var challenge = Base64Url.EncodeToString(
            SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"].ToString()))
        );
        if (
            form["client_id"] != ClientId
            || !grants.TryRemove(form[isRenewal ? "refresh_token" : "code"].ToString(), out var grant)
            || (!isRenewal && challenge != grant.Challenge)
        )
        {
            return Results.BadRequest(new { error = "invalid_grant" });
        }

        var refreshToken = Guid.NewGuid().ToString();
        grants[refreshToken] = grant;
        Interlocked.Add(ref renewals, isRenewal ? 1 : 0);
        return Results.Json(
            new
            {
                token_type = "Bearer",
                access_token = Token(new JsonObject { ["scope"] = grant.Scope }.ToJsonString()),
                id_token = Token(
                    new JsonObject
                    {
                        ["aud"] = ClientId,
                        ["nonce"] = grant.Nonce,
                        ["iat"] = MinutesFromNow(0),
                    }.ToJsonString()
                ),
                refresh_token = refreshToken,
                expires_in = ExpiresInSeconds,
            }
        );
    }

    private sealed record Grant(string Challenge, string Nonce, string Scope);
}
