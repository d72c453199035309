using Microsoft.Extensions.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Hosting;

/// <summary>
/// Runs code that must be prompt but is seldom needed, on made-up input and without effect, so that the runtime has
/// compiled and optimised it by the time that it is.
/// </summary>
public abstract class WarmUp(Store store, ServerSettings settings) : BackgroundService
{
    // The runtime optimises a method after 30 calls, and counts them only once 100 ms have passed with no new code.
    private const int Rounds = 48;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(120);

    protected Store Store => store;

    protected abstract Task RunRoundAsync(int round, CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await store.Ready.WaitAsync(stoppingToken);
        for (var round = 0; settings.WarmsUp && round < Rounds; round++)
        {
            try
            {
                await RunRoundAsync(round, stoppingToken);
            }
            catch (UnavailableException)
            {
                // Readiness names an outage.
            }

            await Task.Delay(Pause, stoppingToken);
        }
    }
}
