using System.Net;
using System.Net.Sockets;
using SelMaint.Fleet.Silo;

namespace SelMaint.Host.Tests;

public sealed class ReservedPortTests
{
    [Fact]
    public void A_silos_port_is_taken_before_the_silo_listens()
    {
        using var port = new ReservedPort(IPAddress.Loopback);
        var address = new IPEndPoint(IPAddress.Loopback, port.Number);

        // With no protocol named, .NET does not ask to share the port, just as the system does not when it picks one.
        using var other = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Unspecified);

        Assert.Equal(
            SocketError.AddressAlreadyInUse,
            Assert.Throws<SocketException>(() => other.Bind(address)).SocketErrorCode
        );
    }
}
