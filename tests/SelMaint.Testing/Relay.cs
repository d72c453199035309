using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace SelMaint.Testing;

/// <summary>A faulty network in front of a test's own server on loopback.</summary>
public sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<TcpClient> sockets = new();
    private volatile bool isLosing;

    public Relay(int serverPort)
    {
        ServerPort = serverPort;
        listener.Start();
        _ = AcceptAsync();
    }

    /// <summary>Where new connections go.</summary>
    public int ServerPort { get; set; }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>
    /// Loses whatever clients send, such as their acknowledgements, until the next <see cref="Cut"/>.
    /// </summary>
    public void LoseReplies() => isLosing = true;

    public void Cut()
    {
        while (sockets.TryDequeue(out var socket))
        {
            socket.Dispose();
        }

        isLosing = false;
    }

    public void Dispose()
    {
        listener.Dispose();
        Cut();
    }

    private static async Task CopyAsync(NetworkStream from, NetworkStream to, Func<bool> isLost)
    {
        await using (to)
        {
            var buffer = new byte[16 * 1024];
            while (await from.ReadAsync(buffer) is > 0 and var length)
            {
                await to.WriteAsync(buffer.AsMemory(0, isLost() ? 0 : length));
            }
        }
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var client = await listener.AcceptTcpClientAsync();
            var server = new TcpClient("127.0.0.1", ServerPort);
            sockets.Enqueue(client);
            sockets.Enqueue(server);
            var near = client.GetStream();
            var far = server.GetStream();
            _ = CopyAsync(near, far, () => isLosing);
            _ = CopyAsync(far, near, () => false);
        }
    }
}
