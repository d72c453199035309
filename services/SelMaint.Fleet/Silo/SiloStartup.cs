namespace SelMaint.Fleet.Silo;

/// <summary>
/// Tells when the silo has joined its cluster, since the web server and the bus do not wait for that.
/// </summary>
internal sealed class SiloStartup : ILifecycleParticipant<ISiloLifecycle>
{
    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Started => started.Task;

    public void Participate(ISiloLifecycle lifecycle) =>
        lifecycle.Subscribe<SiloStartup>(ServiceLifecycleStage.Active + 1, _ =>
        {
            started.SetResult();
            return Task.CompletedTask;
        });
}
