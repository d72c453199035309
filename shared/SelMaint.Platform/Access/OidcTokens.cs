using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using SelMaint.Contracts.Input;

namespace SelMaint.Platform.Access;

/// <summary>
/// Has JwtBearer check an OpenID Connect authority's access tokens, and reads a caller from their claims.
/// </summary>
internal sealed partial class OidcTokens(
    OidcSettings oidc,
    IOptionsMonitor<JwtBearerOptions> options,
    ILogger<OidcTokens> log
)
{
    // No key's name holds a colon, so a token's subject cannot pass for a key.
    private const string NamePrefix = "oidc:";
    private const string Scheme = JwtBearerDefaults.AuthenticationScheme;

    private static readonly TimeSpan AuthorityTimeout = TimeSpan.FromSeconds(5);

    // The library's default of five minutes would outlive many a token's whole life.
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);

    private string? lastOutage;

    public static void AddTo(AuthenticationBuilder authentication, OidcSettings oidc)
    {
        authentication
            .Services.AddSingleton(oidc)
            .AddSingleton<OidcTokens>()
            .AddSingleton<IPostConfigureOptions<JwtBearerOptions>, JwtBearerPostConfigureOptions>();
        authentication.AddScheme<JwtBearerOptions, JwtBearerHandler>(Scheme, jwt =>
        {
            jwt.Authority = oidc.Authority.AbsoluteUri;
            jwt.RequireHttpsMetadata = !oidc.Authority.IsLoopback;
            jwt.BackchannelHttpHandler = new SocketsHttpHandler { UseProxy = !oidc.Authority.IsLoopback };
            jwt.BackchannelTimeout = AuthorityTimeout;
            jwt.MapInboundClaims = false;
            jwt.SaveToken = false;
            jwt.TokenValidationParameters.ClockSkew = ClockSkew;
            jwt.TokenValidationParameters.ValidIssuers = oidc.OtherIssuers;
            jwt.TokenValidationParameters.AudienceValidator = (_, token, _) => IsMeantForUs((JsonWebToken)token, oidc);
        });
    }

    public static bool LooksLikeOne(string secret) => secret.AsSpan().Count('.') == 2;

    /// <returns>The caller that the request's token names, or else why it is refused.</returns>
    /// <exception cref="UnavailableException">The authority's signing keys have never been read.</exception>
    public async Task<(Caller? Caller, string? Fault)> CheckAsync(HttpContext http)
    {
        await EnsureAuthorityKnownAsync(http.RequestAborted);
        var result = await http.AuthenticateAsync(Scheme);
        if (result.Principal is not { } token)
        {
            return (null, Explain(result.Failure));
        }

        return
            (token.FindFirstValue("sub") ?? token.FindFirstValue("client_id")) is { } subject
            && Names.FaultInId(subject) is null
            ? (new Caller(NamePrefix + subject, TokenClaims.ScopesIn(token.Claims, oidc)), null)
            : (null, "it has no usable sub or client_id claim to record changes under");
    }

    // As is usual, a slash at the end makes no difference. The whole counts too, in case it is one name with a comma.
    private static bool IsMeantForUs(JsonWebToken token, OidcSettings oidc)
    {
        var ours = oidc.Audience.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return TokenClaims
            .ValuesAt(token.Claims, oidc.AudienceClaim)
            .Select(named => named.TrimEnd('/'))
            .Intersect(ours.Append(oidc.Audience).Select(name => name.TrimEnd('/')))
            .Any();
    }

    // The library's own messages may quote parts of the token.
    private string Explain(Exception? failure) =>
        failure switch
        {
            SecurityTokenExpiredException => "it has expired; get a new one",
            SecurityTokenNotYetValidException => "it is not valid yet; check the clocks",
            SecurityTokenNoExpirationException => "it has no expiry time",
            SecurityTokenInvalidAudienceException =>
                $"its audience must be {Names.Quote(oidc.Audience)}, in the claim {oidc.AudienceClaim}",
            SecurityTokenInvalidIssuerException =>
                "its issuer is neither this server's authority nor among --oidc-issuers",
            SecurityTokenInvalidSignatureException => "it is not signed by this server's authority",
            _ => "it is not a valid JSON Web Token",
        };

    // JwtBearer would call a good token invalid, and its holder would give up instead of trying again.
    private async Task EnsureAuthorityKnownAsync(CancellationToken aborted)
    {
        try
        {
            await options
                .Get(Scheme)
                .ConfigurationManager!.GetConfigurationAsync(aborted)
                .WaitAsync(2 * AuthorityTimeout, aborted);
        }
        catch (Exception error) when (error is InvalidOperationException or TimeoutException)
        {
            var cause = error.GetBaseException().Message;
            if (Interlocked.Exchange(ref lastOutage, cause) != cause)
            {
                LogOutage(cause);
            }

            throw new UnavailableException("The authority that signs tokens cannot be reached.", error);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Cannot read the signing keys of the OIDC authority: {Cause}")]
    private partial void LogOutage(string cause);
}
