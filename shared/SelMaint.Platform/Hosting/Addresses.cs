using System.Net;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace SelMaint.Platform.Hosting;

/// <summary>What the host in a listening address stands for.</summary>
public static class Addresses
{
    /// <returns>Null for a name, or for a wildcard, which says where to listen and not where to be found.</returns>
    public static IPAddress? OneBoundBy(string host) =>
        IPAddress.TryParse(host, out var bound) && !bound.Equals(IPAddress.Any) && !bound.Equals(IPAddress.IPv6Any)
            ? bound
            : null;

    internal static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IsLoopback(address));

    internal static bool IsLoopback(IPAddress address) =>
        IPAddress.IsLoopback(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address);

    internal static IEnumerable<BindingAddress> ListenedOnBy(IServer server) =>
        server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.Select(BindingAddress.Parse);
}
