using System.Net;
using System.Net.Sockets;

namespace SelMaint.Fleet.Silo;

/// <summary>
/// A free port, kept from others during the seconds between a silo's being told of it and its listening there.
/// </summary>
internal sealed class ReservedPort : ILifecycleParticipant<ISiloLifecycle>, IDisposable
{
    // Orleans listens at the stage between these. Only Linux lets it do so while the port is still held.
    private static readonly int ReleaseStage =
        ServiceLifecycleStage.RuntimeInitialize - (OperatingSystem.IsLinux() ? 0 : 2);

    private readonly Socket holder;

    public ReservedPort(IPAddress address)
    {
        holder = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        holder.Bind(new IPEndPoint(address, 0));
        Number = ((IPEndPoint)holder.LocalEndPoint!).Port;
    }

    public int Number { get; }

    public void Participate(ISiloLifecycle lifecycle) => lifecycle.Subscribe<ReservedPort>(ReleaseStage, _ =>
        {
            Dispose();
            return Task.CompletedTask;
        });

    public void Dispose() => holder.Dispose();
}
