using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace SelMaint.Platform.Access;

/// <summary>
/// The certificate that a server presents over https, with its private key and the certificates of its issuers.
/// </summary>
public sealed class ServerCertificate
{
    private readonly X509Certificate2 own;
    private readonly X509Certificate2Collection issuers;

    private ServerCertificate(X509Certificate2 own, X509Certificate2Collection issuers)
    {
        this.own = own;
        this.issuers = issuers;
    }

    /// <param name="certificatePem">The server's certificate, followed by any that lead to a trusted root.</param>
    /// <exception cref="FormatException">They cannot be used, for the reason in the message.</exception>
    public static ServerCertificate FromPem(string certificatePem, string keyPem, DateTimeOffset now)
    {
        var chain = ReadChain(certificatePem);
        if (chain[0].NotAfter < now)
        {
            throw new FormatException($"the certificate expired on {chain[0].NotAfter.ToUniversalTime():yyyy-MM-dd}");
        }

        if (keyPem.Contains("ENCRYPTED", StringComparison.Ordinal))
        {
            throw new FormatException("the private key has a passphrase; `openssl pkey` writes a copy without one");
        }

        if (!keyPem.Contains("PRIVATE KEY-----", StringComparison.Ordinal))
        {
            throw new FormatException("there is no private key in PEM form (-----BEGIN PRIVATE KEY-----)");
        }

        try
        {
            // Windows cannot serve with a key that was read straight from PEM.
            using var paired = X509Certificate2.CreateFromPem(certificatePem, keyPem);
            return new ServerCertificate(
                X509CertificateLoader.LoadPkcs12(paired.Export(X509ContentType.Pkcs12), null),
                [.. chain.Skip(1)]
            );
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new FormatException("the private key does not belong to the first certificate", error);
        }
    }

    internal void PresentWith(HttpsConnectionAdapterOptions https)
    {
        https.ServerCertificate = own;
        https.ServerCertificateChain = issuers;
    }

    /// <summary>
    /// Whether to pass a request on to a process that presents this certificate. Processes are found by IP address,
    /// which a certificate seldom names, so one that holds this very certificate's key counts as one of us.
    /// </summary>
    internal bool TrustsPeer(X509Certificate? presented, SslPolicyErrors errors) =>
        errors == SslPolicyErrors.None
        || (presented is not null && own.RawDataMemory.Span.SequenceEqual(presented.GetRawCertData()));

    private static X509Certificate2Collection ReadChain(string pem)
    {
        const string NoCertificate = "there is no readable certificate in PEM form (-----BEGIN CERTIFICATE-----)";
        var chain = new X509Certificate2Collection();
        try
        {
            chain.ImportFromPem(pem);
        }
        catch (CryptographicException error)
        {
            throw new FormatException(NoCertificate, error);
        }

        return chain.Count > 0 ? chain : throw new FormatException(NoCertificate);
    }
}
