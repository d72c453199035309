using MassTransit;

namespace SelMaint.Platform.Messaging;

/// <summary>The in-memory transport is up once its queues exist. Anything sent sooner would be dropped.</summary>
internal sealed class InMemoryBroker(IBusControl bus) : IBroker
{
    private bool started;

    public bool IsUp
    {
        get
        {
            if (!started && bus.CheckHealth().Status == BusHealthStatus.Healthy)
            {
                started = true;
            }

            return started;
        }
    }
}
