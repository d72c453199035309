using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using SelMaint.Platform.Access;
using SelMaint.Testing;

namespace SelMaint.Platform.Tests.Access;

public sealed class CertificateTests
{
    private readonly LoopbackCertificate own = LoopbackCertificate.Create();
    private readonly LoopbackCertificate other = LoopbackCertificate.Create();

    [Fact]
    public async Task Https_is_served_from_one_file_that_holds_key_and_certificate()
    {
        await using var server = await GuardedServer.PrepareAsync();
        var both = $"{own.KeyPem}\n{own.Pem}\n".ReplaceLineEndings("\r\n");
        await server.StartAsync(
            new() { Certificate = ServerCertificate.FromPem(both, both, DateTimeOffset.UtcNow) },
            "https://127.0.0.1:0"
        );
        using var client = own.ClientOf(server.Url.Port);

        Assert.Equal("local", await client.GetStringAsync("/v1/read", TestContext.Current.CancellationToken));
    }

    [Fact]
    public void Files_that_cannot_be_used_are_explained()
    {
        var expired = LoopbackCertificate.Create(daysLeft: -1);

        Assert.Contains("does not belong", FaultIn(own.Pem, other.KeyPem));
        Assert.Contains("no readable certificate", FaultIn(own.KeyPem, own.Pem));
        Assert.Contains(
            "no readable certificate",
            FaultIn("-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----", own.KeyPem)
        );
        Assert.Contains("no private key", FaultIn(own.Pem, own.Pem));
        Assert.Contains(
            "passphrase",
            FaultIn(own.Pem, own.KeyPem.Replace("PRIVATE", "ENCRYPTED PRIVATE", StringComparison.Ordinal))
        );
        Assert.Contains("expired on", FaultIn(expired.Pem, expired.KeyPem));

        static string FaultIn(string pem, string key) =>
            Assert.Throws<FormatException>(() => ServerCertificate.FromPem(pem, key, DateTimeOffset.UtcNow)).Message;
    }

    [Fact]
    public void A_peer_is_trusted_for_the_same_certificate_or_a_valid_one_and_for_no_other()
    {
        var certificate = ServerCertificate.FromPem(own.Pem, own.KeyPem, DateTimeOffset.UtcNow);
        using var same = X509Certificate2.CreateFromPem(own.Pem);
        using var different = X509Certificate2.CreateFromPem(other.Pem);

        Assert.True(certificate.TrustsPeer(same, SslPolicyErrors.RemoteCertificateNameMismatch));
        Assert.True(certificate.TrustsPeer(different, SslPolicyErrors.None));
        Assert.False(certificate.TrustsPeer(different, SslPolicyErrors.RemoteCertificateChainErrors));
        Assert.False(certificate.TrustsPeer(null, SslPolicyErrors.RemoteCertificateNotAvailable));
    }
}
