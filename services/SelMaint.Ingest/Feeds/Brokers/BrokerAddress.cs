using System.Net;
using System.Net.Sockets;
using SelMaint.Contracts.Api;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.Brokers;

/// <summary>What a broker's url says.</summary>
internal static class BrokerAddress
{
    public static bool UsesTls(this BrokerSettings settings) => settings.Url.Scheme is "mqtts" or "amqps" or "wss";

    public static bool UsesWebSocket(this BrokerSettings settings) => settings.Url.Scheme is "ws" or "wss";

    public static string VirtualHost(this RabbitMqSettings settings) =>
        settings.Url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(settings.Url.AbsolutePath[1..]) : "/";

    /// <summary>Tries each address that the guard allows now. The name itself is never connected to.</summary>
    public static async Task<T> ConnectAsync<T>(
        this BrokerSettings settings,
        OutboundGuard guard,
        int defaultPort,
        Func<IPEndPoint, Task<T>> connect,
        CancellationToken stopping
    )
    {
        var addresses = await guard.ResolveAsync(settings.Url.IdnHost, stopping);
        for (var index = 0; ; index++)
        {
            try
            {
                return await connect(
                    new IPEndPoint(addresses[index], settings.Url.Port > 0 ? settings.Url.Port : defaultPort)
                );
            }
            catch (Exception error)
                when (index + 1 < addresses.Length && !stopping.IsCancellationRequested && IsUnreachable(error))
            {
                // The next address may answer.
            }
        }
    }

    private static bool IsUnreachable(Exception error) =>
        error.GetBaseException() is SocketException or TimeoutException or OperationCanceledException;
}
