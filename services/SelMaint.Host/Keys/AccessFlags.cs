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

    private readonly OidcFlags oidc = new(command);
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
            Oidc = oidc.Read(parsed),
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
