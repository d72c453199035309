using System.Net;
using System.Net.Sockets;

namespace SelMaint.Testing;

/// <summary>
/// A loopback port that the system gives to nobody else while its server is down. Linux lets the server listen on it
/// meanwhile.
/// </summary>
internal sealed class HeldPort : IDisposable
{
    private readonly Socket holder = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

    public HeldPort() => holder.Bind(new IPEndPoint(IPAddress.Loopback, 0));

    public int Number => ((IPEndPoint)holder.LocalEndPoint!).Port;

    public void Dispose() => holder.Dispose();
}
