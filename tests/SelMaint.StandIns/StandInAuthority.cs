using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace SelMaint.StandIns;

/// <summary>
/// An OpenID Connect issuer on loopback. It writes its tokens by hand, sharing no code with what checks them.
/// </summary>
public sealed class StandInAuthority : IAsyncDisposable
{
    public const string Audience = "selmaint-api";

    private readonly RSA key = RSA.Create(2048);
    private readonly WebApplication app;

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
    }

    public bool IsDown { get; set; }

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

    private IResult Describe() =>
        IsDown ? Results.StatusCode(500) : Results.Json(new { issuer = Issuer, jwks_uri = $"{Issuer}/keys" });
}
