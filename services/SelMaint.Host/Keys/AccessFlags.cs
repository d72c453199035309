using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Host.Serving;
using SelMaint.Platform.Access;

namespace SelMaint.Host.Keys;

/// <summary>The flags of <c>selmaint serve</c> that say who gets in.</summary>
internal sealed class AccessFlags(Command command)
{
    private const int MaxPemBytes = 1 << 20;

    private static readonly AccessSettings Defaults = new();
    private static readonly string[] UsualScopes =
    [
        .. Enum.GetValues<Scope>().Select(scope => $"selmaint.{scope.Name()}"),
    ];

    private readonly Setting authority = new(
        command,
        "--oidc-authority",
        "url",
        "Accept the access tokens of this OpenID Connect issuer."
    );
    private readonly Setting audience = new(
        command,
        "--oidc-audience",
        "name",
        "The audience that those tokens must name."
    );
    private readonly Setting clientId = new(
        command,
        "--oidc-client-id",
        "id",
        "Let people sign in to the console there, through this client."
    );
    private readonly Setting clientSecret = new(
        command,
        "--oidc-client-secret",
        "secret",
        "That client's secret, unless it is a public one."
    );
    private readonly Setting scopes = new(
        command,
        "--oidc-scopes",
        "a,b",
        $"What that client asks for. Default: {string.Join(',', UsualScopes)}"
    );
    private readonly Setting certificate = new(
        command,
        "--certificate",
        "file",
        "For https: the certificate and then its issuers', as PEM."
    );
    private readonly Setting key = new(
        command,
        "--certificate-key",
        "file",
        "Its private key, as PEM. Default: in the certificate's file."
    );

    private readonly Setting rateLimit = new(
        command,
        "--rate-limit",
        "n",
        $"Answer 429 to a caller who makes more requests a second. Default: {Defaults.RateLimit}"
    );

    public AccessSettings Read(ParseResult parsed, IEnumerable<string> urls) =>
        new()
        {
            Oidc = ReadOidc(parsed),
            Certificate = ReadCertificate(
                parsed,
                urls.Any(url => url.StartsWith("https:", StringComparison.OrdinalIgnoreCase))
            ),
            RateLimit = rateLimit.Whole(parsed, 1, 100_000_000) ?? Defaults.RateLimit,
        };

    private static string ReadPem(Setting file, ParseResult parsed)
    {
        var path = file.Text(parsed)!;

        // The usual message would quote the path, which here is the secret itself.
        if (path.Contains("-----", StringComparison.Ordinal))
        {
            throw file.Error(parsed, "must be the path of a PEM file, not its content");
        }

        try
        {
            return new FileInfo(path).Length <= MaxPemBytes
                ? File.ReadAllText(path)
                : throw file.Error(parsed, "is too large to be a PEM file");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw file.Error(parsed, $"cannot be read: {error.Message}");
        }
    }

    private OidcSettings? ReadOidc(ParseResult parsed) =>
        (authority.Text(parsed), audience.Text(parsed)) switch
        {
            (null, null) => ReadClient(parsed) is null
                ? null
                : throw authority.Error(parsed, $"is missing, and {clientId.Flag} needs it"),
            (null, _) => throw authority.Error(parsed, $"is missing, and {audience.Flag} means nothing without it"),
            (_, null) => throw audience.Error(
                parsed,
                "is missing. Without it, a token meant for any other application would be accepted"
            ),
            var (address, name) => Uri.TryCreate(address, UriKind.Absolute, out var uri)
            && uri
                is { UserInfo: "", Query: "", Fragment: "" }
                    and ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true })
                ? new OidcSettings(uri, name) { Client = ReadClient(parsed) }
                : throw authority.Error(
                    parsed,
                    "must be the issuer's https address, such as https://login.example.com/realms/plant"
                ),
        };

    private OidcClient? ReadClient(ParseResult parsed) =>
        clientId.Text(parsed) switch
        {
            { } id => new OidcClient(id, clientSecret.Text(parsed), scopes.List(parsed) ?? UsualScopes),
            null when (clientSecret.Text(parsed) ?? scopes.Text(parsed)) is null => null,
            null => throw clientId.Error(
                parsed,
                $"is missing, and {clientSecret.Flag} and {scopes.Flag} mean nothing without it"
            ),
        };

    private ServerCertificate? ReadCertificate(ParseResult parsed, bool servesHttps)
    {
        var hasKeyFile = key.Text(parsed) is not null;
        if (certificate.Text(parsed) is null)
        {
            return servesHttps || hasKeyFile
                ? throw certificate.Error(
                    parsed,
                    $"is missing. https needs {certificate.Flag} and {key.Flag}, both PEM files"
                )
                : null;
        }

        if (!servesHttps)
        {
            throw certificate.Error(parsed, "would not be used: no address in --urls starts with https://");
        }

        try
        {
            return ServerCertificate.FromPem(
                ReadPem(certificate, parsed),
                ReadPem(hasKeyFile ? key : certificate, parsed),
                DateTimeOffset.UtcNow
            );
        }
        catch (FormatException fault)
        {
            throw new InputException($"{certificate.Flag} and {key.Flag}", fault.Message);
        }
    }
}
