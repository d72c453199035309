using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Console.SignIn;

/// <summary>
/// Who is signed in. The cookie is a random key, and the store holds the credential encrypted with it: the browser
/// never keeps the credential, the database cannot reveal it, and signing out ends every tab at once.
/// </summary>
internal sealed class Sessions(Store store, TimeProvider clock, TokenRenewal? renewal = null) : IDisposable
{
    private const string CookieName = "selmaint-session";
    private const string Owner = "session";
    private const int CookieBytes = 32;

    private static readonly TimeSpan IdleLimit = TimeSpan.FromDays(14);

    // Noting every use would make each refresh of each page a write.
    private static readonly TimeSpan UseNotedEvery = TimeSpan.FromHours(1);

    private readonly SemaphoreSlim renewing = new(1);

    public static string? CookieOf(HttpRequest request) =>
        request.Cookies[CookieName] is { Length: 2 * CookieBytes } cookie && cookie.All(char.IsAsciiHexDigit)
            ? cookie
            : null;

    public async Task StartAsync(HttpContext http, Credential credential)
    {
        await ForgetAsync(CookieOf(http.Request));
        var cookie = RandomNumberGenerator.GetHexString(2 * CookieBytes);
        var now = clock.GetUtcNow();
        await store.ExecuteAsync(
            """
            DELETE FROM console_sessions
            WHERE used_at < @idleSince;
            INSERT INTO console_sessions
            VALUES (@id, @now, @credential)
            """,
            new
            {
                idleSince = (now - IdleLimit).UtcTicks,
                id = IdOf(cookie),
                now = now.UtcTicks,
                credential = Seal(cookie, credential),
            }
        );

        // The store decides when it ends, so that a screen on the wall stays signed in.
        http.Response.Cookies.Append(
            CookieName,
            cookie,
            new CookieOptions
            {
                HttpOnly = true,
                Secure = http.Request.IsHttps,
                SameSite = SameSiteMode.Lax,
                MaxAge = TimeSpan.FromDays(400),
            }
        );
    }

    public async Task EndAsync(HttpContext http)
    {
        await ForgetAsync(CookieOf(http.Request));
        http.Response.Cookies.Delete(CookieName);
    }

    /// <returns>Null if the session has ended.</returns>
    public async Task<string?> BearerAsync(string cookie)
    {
        var credential = await ReadAsync(cookie);
        return (IsDue(credential) ? await RenewAsync(cookie) : credential)?.Bearer;
    }

    public void Dispose() => renewing.Dispose();

    private static string IdOf(string cookie) => Convert.ToHexString(SHA256.HashData(Encoding.ASCII.GetBytes(cookie)));

    private static byte[] Seal(string cookie, Credential credential) =>
        new SecretKey(cookie).Encrypt(Stored.Json(credential), Owner);

    private bool IsDue(Credential? credential) =>
        renewal is not null && credential?.RefreshToken is not null && credential.RenewAt < clock.GetUtcNow();

    private Task ForgetAsync(string? cookie) =>
        cookie is null
            ? Task.CompletedTask
            : store.ExecuteAsync("DELETE FROM console_sessions WHERE id = @id", new { id = IdOf(cookie) });

    private async Task<Credential?> ReadAsync(string cookie)
    {
        var id = IdOf(cookie);
        var now = clock.GetUtcNow();
        var session = await store.FirstOrDefaultAsync<SessionRow>(
            "SELECT used_at, credential FROM console_sessions WHERE id = @id",
            new { id }
        );
        var idle = now - session?.UsedAt;
        if (session is null || idle > IdleLimit)
        {
            return null;
        }

        if (idle > UseNotedEvery)
        {
            await store.ExecuteAsync(
                "UPDATE console_sessions SET used_at = @now WHERE id = @id",
                new { id, now = now.UtcTicks }
            );
        }

        return Stored.Parse<Credential>(new SecretKey(cookie).Decrypt(session.Credential, Owner));
    }

    // One at a time, since an authority may let each refresh token serve only once.
    private async Task<Credential?> RenewAsync(string cookie)
    {
        await renewing.WaitAsync();
        try
        {
            var credential = await ReadAsync(cookie);
            if (IsDue(credential))
            {
                credential = await renewal!.RenewAsync(credential!);
                await store.ExecuteAsync(
                    "UPDATE console_sessions SET credential = @credential WHERE id = @id",
                    new { id = IdOf(cookie), credential = Seal(cookie, credential) }
                );
            }

            return credential;
        }
        finally
        {
            renewing.Release();
        }
    }

    private sealed record SessionRow(DateTimeOffset UsedAt, byte[] Credential);
}
