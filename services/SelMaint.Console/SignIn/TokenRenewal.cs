using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace SelMaint.Console.SignIn;

/// <summary>
/// Trades a refresh token for a new access token, so that a page outlives the few minutes that one lasts.
/// </summary>
internal sealed partial class TokenRenewal(
    IOptionsMonitor<OpenIdConnectOptions> options,
    TimeProvider clock,
    ILogger<TokenRenewal> log
)
{
    // Pages refresh every few seconds, and must not each ask an authority that is down.
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(20);

    /// <returns>If the authority gives no new token, the old one, which serves until it expires.</returns>
    public async Task<Credential> RenewAsync(Credential old)
    {
        var client = options.Get(OpenIdConnectDefaults.AuthenticationScheme);
        try
        {
            var authority = await client.ConfigurationManager!.GetConfigurationAsync(CancellationToken.None);
            using var form = new FormUrlEncodedContent(
                new OpenIdConnectMessage
                {
                    GrantType = OpenIdConnectGrantTypes.RefreshToken,
                    RefreshToken = old.RefreshToken,
                    ClientId = client.ClientId,
                    ClientSecret = client.ClientSecret,
                }.Parameters
            );
            using var answer = await client.Backchannel.PostAsync(authority.TokenEndpoint, form);
            var tokens = new OpenIdConnectMessage(await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
            var renewed = Credential.From(tokens, clock.GetUtcNow());
            return renewed with
            {
                Bearer = tokens.AccessToken ?? old.Bearer,
                RefreshToken = renewed.RefreshToken ?? old.RefreshToken,
            };
        }
        catch (Exception error)
            when (error
                    is HttpRequestException
                        or TaskCanceledException
                        or InvalidOperationException
                        or ArgumentException
            )
        {
            // The message may quote the answer, and so a token.
            LogFailed((error as HttpRequestException)?.StatusCode?.ToString() ?? error.GetType().Name);
            return old with { RenewAt = clock.GetUtcNow() + PauseAfterFailure };
        }
    }

    [LoggerMessage(LogLevel.Warning, "The authority did not renew a console session's token: {Cause}")]
    private partial void LogFailed(string cause);
}
