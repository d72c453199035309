using System.Net;
using System.Net.Sockets;

namespace SelMaint.Platform.Outbound;

/// <summary>
/// Tells the addresses of the public internet from those that IANA's special-purpose registries set aside.
/// </summary>
internal static class AddressRule
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");
    private static readonly IPNetwork SixToFour = IPNetwork.Parse("2002::/16");

    private static readonly (IPNetwork Network, string Kind)[] Special =
    [
        .. Ranges("a loopback", "127.0.0.0/8", "::1/128"),
        .. Ranges(
            "a private",
            "10.0.0.0/8",
            "172.16.0.0/12",
            "192.168.0.0/16",
            "100.64.0.0/10",
            "fc00::/7",
            "fec0::/10"
        ),
        .. Ranges("a link-local", "169.254.0.0/16", "fe80::/10"),
        .. Ranges("a multicast", "224.0.0.0/4", "ff00::/8"),
        .. Ranges(
            "a reserved",
            "0.0.0.0/8",
            "192.0.0.0/24",
            "192.88.99.0/24",
            "198.18.0.0/15",
            "240.0.0.0/4",
            "2001::/23"
        ),
        .. Ranges("a documentation", "192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24", "2001:db8::/32", "3fff::/20"),
        // Azure's host agent has a public-looking address that is local to each machine.
        .. Ranges("a link-local", "168.63.129.16/32"),
    ];

    /// <summary>What kind of special address this is, such as "a loopback"; null for a public one.</summary>
    public static string? KindOf(IPAddress address)
    {
        var bytes = address.GetAddressBytes();
        if (address.IsIPv4MappedToIPv6 || Nat64.Contains(address))
        {
            return KindOf(new IPAddress(bytes.AsSpan(12)));
        }

        if (SixToFour.Contains(address))
        {
            return KindOf(new IPAddress(bytes.AsSpan(2, 4)));
        }

        // Whatever else IPv6 has outside its global range is refused, other ways of embedding IPv4 included.
        return Array.Find(Special, range => range.Network.Contains(address)).Kind
            ?? (
                address.AddressFamily == AddressFamily.InterNetworkV6 && !GlobalUnicast.Contains(address)
                    ? "a reserved"
                    : null
            );
    }

    private static IEnumerable<(IPNetwork, string)> Ranges(string kind, params string[] networks) =>
        networks.Select(network => (IPNetwork.Parse(network), kind));
}
