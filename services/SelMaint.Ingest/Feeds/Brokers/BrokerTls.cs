using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;

namespace SelMaint.Ingest.Feeds.Brokers;

/// <summary>
/// The certificates of one connection to a broker. The broker's must carry the host name of the feed's url.
/// </summary>
internal sealed class BrokerTls : IDisposable
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    private readonly X509Certificate2Collection authorities = [];
    private readonly string host;

    /// <exception cref="InputException">A certificate or the key cannot be read.</exception>
    public BrokerTls(BrokerSettings settings)
    {
        host = settings.Url.IdnHost;
        if (settings.CaCertificate is { } authority)
        {
            Load("caCertificate", "must be one or more certificates in PEM", authorities, () =>
                authorities.ImportFromPem(authority)
            );
        }

        if (settings.ClientCertificate is { } own)
        {
            var key = settings.ClientKey
                ?? throw new InputException("$.clientKey", "is required with clientCertificate");
            Load(
                "clientCertificate",
                "must be a certificate in PEM, and clientKey its key in PEM without a passphrase",
                Own,
                () =>
                {
                    // Windows cannot use a key that has only ever been in memory as PEM.
                    using var parsed = X509Certificate2.CreateFromPem(own, key);
                    Own.Add(X509CertificateLoader.LoadPkcs12(parsed.Export(X509ContentType.Pkcs12), password: null));
                }
            );
        }
    }

    public X509Certificate2Collection Own { get; } = [];

    /// <summary>Why the broker's certificate was refused, if it was.</summary>
    public string? Refusal { get; private set; }

    public bool Trusts(X509Certificate? certificate, X509Chain? presented, SslPolicyErrors errors)
    {
        Refusal =
            certificate is not X509Certificate2 leaf || errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch)
                ? $"The broker's certificate is not for the name {host}."
            : (authorities.Count == 0 ? errors == SslPolicyErrors.None : ComesFromAuthority(leaf, presented)) ? null
            : "The broker's certificate has expired or comes from an authority that is not trusted. "
                + "Give a private authority as caCertificate.";
        return Refusal is null;
    }

    public void Dispose()
    {
        foreach (var certificate in authorities.Concat(Own))
        {
            certificate.Dispose();
        }
    }

    private static void Load(string field, string rule, X509Certificate2Collection into, Action load)
    {
        try
        {
            load();
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            into.Clear();
        }

        if (into.Count == 0)
        {
            throw new InputException($"$.{field}", rule);
        }
    }

    private bool ComesFromAuthority(X509Certificate2 leaf, X509Chain? presented)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        policy.RevocationMode = X509RevocationMode.NoCheck;
        policy.DisableCertificateDownloads = true;
        policy.CustomTrustStore.AddRange(authorities);
        policy.ExtraStore.AddRange(presented?.ChainPolicy.ExtraStore ?? []);
        policy.ApplicationPolicy.Add(new Oid(ServerAuthentication));
        return chain.Build(leaf);
    }
}
