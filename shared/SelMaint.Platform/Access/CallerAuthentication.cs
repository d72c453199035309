using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Http;

namespace SelMaint.Platform.Access;

/// <summary>
/// Finds out who makes a request, and words the refusals. A process that is passed a request does this again, trusting
/// no other. The base class gets no log, because it would write a line for every wrong key; <see cref="Throttle"/> logs
/// them within its limit.
/// </summary>
internal sealed class CallerAuthentication(
    KeyRing keys,
    Throttle throttle,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    UrlEncoder encoder,
    OidcTokens? tokens = null
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, NullLoggerFactory.Instance, encoder)
{
    public const string SchemeName = "SelMaint";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // A probe must be answered whatever the state of the database.
        if (Context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            return AuthenticateResult.NoResult();
        }

        await keys.EnsureLoadedAsync();
        var secret = Request.Bearer();
        if (secret is not null)
        {
            if (keys.Find(secret) is { } holder)
            {
                return Success(holder);
            }

            if (tokens is not null && OidcTokens.LooksLikeOne(secret))
            {
                var (subject, fault) = await tokens.CheckAsync(Context);
                return subject is null ? AuthenticateResult.Fail($"The token is refused: {fault}.") : Success(subject);
            }

            await keys.ReadAgainAsync();
            if (keys.Find(secret) is { } newHolder)
            {
                return Success(newHolder);
            }
        }

        if (!keys.HasKeys && tokens is null)
        {
            return Success(LocalCaller());
        }

        return secret is null
            ? AuthenticateResult.NoResult()
            : AuthenticateResult.Fail(
                "The key is unknown or has been revoked. `selmaint keys create` makes a new one."
            );
    }

    protected override async Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if ((await HandleAuthenticateOnceAsync()).Failure is { } failure)
        {
            throttle.CountFailure(Context.Connection.RemoteIpAddress);
            Response.Headers.WWWAuthenticate = "Bearer error=\"invalid_token\"";
            throw new RefusedException(StatusCodes.Status401Unauthorized, failure.Message);
        }

        Response.Headers.WWWAuthenticate = "Bearer";
        throw new RefusedException(
            StatusCodes.Status401Unauthorized,
            $"Send a key{(tokens is null ? "" : " or an access token")} in the header `Authorization: Bearer KEY`. "
                + "`selmaint keys create` makes a key."
        );
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties)
    {
        if (Context.GetEndpoint()?.Metadata.GetMetadata<NeededScope>()?.Scope.Name() is not { } needed)
        {
            throw new RefusedException(
                StatusCodes.Status403Forbidden,
                "This route declares no scope, so it is closed to everyone."
            );
        }

        var held = string.Join(
            ", ",
            Context.User.FindAll(ClaimTypes.Role).Select(role => role.Value).DefaultIfEmpty("none")
        );
        var orToken = tokens is null ? "" : $", or a token with {TokenClaims.ScopePrefix}{needed}";
        Response.Headers.WWWAuthenticate = "Bearer error=\"insufficient_scope\"";
        throw new RefusedException(
            StatusCodes.Status403Forbidden,
            $"This needs the scope {needed}, and {Names.Quote(Context.Caller())} has {held}. "
                + $"Use a key from `selmaint keys create NAME --scopes {needed}`{orToken}."
        );
    }

    private static AuthenticateResult Success(Caller caller) =>
        AuthenticateResult.Success(new AuthenticationTicket(caller.ToPrincipal(SchemeName), SchemeName));

    private Caller LocalCaller() =>
        LocalOnlyGuard.FaultIn(Context) is not { } fault
            ? Caller.Local
            : throw new RefusedException(
                StatusCodes.Status403Forbidden,
                $"The request is refused because {fault}. "
                    + "Without keys this server takes only direct requests from its own machine. "
                    + "To call it in other ways, make a key with `selmaint keys create`."
            );
}
