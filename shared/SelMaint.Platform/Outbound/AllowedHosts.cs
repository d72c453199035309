using System.Net;
using SelMaint.Contracts.Input;

namespace SelMaint.Platform.Outbound;

/// <summary>The hosts that the operator lets SelMaint call although their addresses are not public.</summary>
public sealed class AllowedHosts
{
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<IPNetwork> networks = [];

    /// <param name="entries">Host names, addresses, or networks such as <c>10.20.0.0/16</c>.</param>
    /// <exception cref="InputException">An entry is none of these.</exception>
    public AllowedHosts(params IEnumerable<string> entries)
    {
        foreach (var entry in entries)
        {
            Add(entry);
        }
    }

    /// <summary>A name allows whatever it resolves to. An address or a network is allowed under any name.</summary>
    internal bool Allows(string host, IPAddress address) =>
        names.Contains(host.TrimEnd('.')) || networks.Exists(network => network.Contains(address));

    private void Add(string entry)
    {
        if (IPNetwork.TryParse(entry, out var network))
        {
            networks.Add(network);
        }
        else if (!entry.Contains("]:", StringComparison.Ordinal) && IPAddress.TryParse(entry, out var address))
        {
            networks.Add(new IPNetwork(address, 8 * address.GetAddressBytes().Length));
        }
        else if (entry.Equals("localhost", StringComparison.OrdinalIgnoreCase))
        {
            Add(IPAddress.Loopback.ToString());
            Add(IPAddress.IPv6Loopback.ToString());
        }
        else
        {
            names.Add(
                Uri.CheckHostName(entry) == UriHostNameType.Dns
                    ? new UriBuilder { Host = entry }.Uri.IdnHost.TrimEnd('.')
                    : throw new InputException(
                        "--allow-host",
                        $"{Names.Quote(entry)} must be a host name, "
                            + "an address or a network such as 10.20.0.0/16, with no scheme or port"
                    )
            );
        }
    }
}
