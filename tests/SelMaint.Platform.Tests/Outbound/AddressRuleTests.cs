using System.Net;
using CsCheck;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Outbound;

namespace SelMaint.Platform.Tests.Outbound;

/// <summary>The rule alone, as a function of an address. Nothing here opens a connection.</summary>
public sealed class AddressRuleTests
{
    [Theory]
    [InlineData("a loopback", "127.0.0.1 127.255.255.254 ::1 ::ffff:127.0.0.1 64:ff9b::7f00:1 2002:7f00:1::")]
    [InlineData(
        "a private",
        "10.0.0.0 10.255.255.255 172.16.0.0 172.31.255.255 192.168.1.1 100.64.0.0 100.127.255.255 fd12::1 fec0::1"
    )]
    [InlineData("a link-local", "169.254.0.0 169.254.255.255 fe80::1 fe80::1%2 febf::1")]
    [InlineData("a multicast", "224.0.0.1 239.255.255.255 ff02::1")]
    [InlineData(
        "a reserved",
        "0.0.0.0 0.1.2.3 192.0.0.1 198.19.0.1 255.255.255.255 :: ::10.0.0.1 ::ffff:0:a00:1 64:ff9b:1::1 2001::1 100::1"
    )]
    [InlineData("a documentation", "192.0.2.1 198.51.100.1 203.0.113.1 2001:db8::1")]
    [InlineData(
        null,
        "9.255.255.255 11.0.0.0 172.15.255.255 172.32.0.0 100.128.0.0 169.255.0.0 223.255.255.255 2001:200::1 "
            + "2a00::1 ::ffff:11.0.0.0"
    )]
    public void Each_address_has_its_kind(string? kind, string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(kind, AddressRule.KindOf(IPAddress.Parse(address))));

    [Fact]
    public void An_embedded_IPv4_address_counts_as_itself() =>
        Gen
            .Byte.Array[4]
            .Sample(
                bytes =>
                {
                    var address = new IPAddress(bytes);
                    var hex = Convert.ToHexString(bytes);
                    string[] embeddings =
                    [
                        $"::ffff:{address}",
                        $"64:ff9b::{address}",
                        $"2002:{hex[..4]}:{hex[4..]}::1",
                    ];
                    Assert.All(embeddings, text =>
                        Assert.Equal(AddressRule.KindOf(address), AddressRule.KindOf(IPAddress.Parse(text)))
                    );
                },
                seed: "0000000000a1",
                iter: 2_000
            );

    [Theory]
    [InlineData("10.20.0.0/16", "any.test", "10.20.3.4", true)]
    [InlineData("10.20.0.0/16", "any.test", "10.21.3.4", false)]
    [InlineData("127.0.0.1", "any.test", "::ffff:127.0.0.1", true)]
    [InlineData("127.0.0.1", "any.test", "127.0.0.2", false)]
    [InlineData("localhost", "::1", "::1", true)]
    [InlineData("Maximo.Plant.test", "maximo.plant.test.", "10.0.0.1", true)]
    [InlineData("plant.test", "maximo.plant.test", "10.0.0.1", false)]
    public void An_entry_allows_its_name_or_its_addresses_and_no_more(
        string entry,
        string host,
        string address,
        bool isAllowed
    ) => Assert.Equal(isAllowed, new AllowedHosts(entry).Allows(host, IPAddress.Parse(address)));

    [Theory]
    [InlineData("http://plant.test")]
    [InlineData("127.0.0.1:8080")]
    [InlineData("[::1]:8080")]
    [InlineData("*")]
    public void An_entry_that_is_no_host_is_refused(string entry) =>
        Assert.Contains("no scheme or port", Assert.Throws<InputException>(() => new AllowedHosts(entry)).Message);
}
