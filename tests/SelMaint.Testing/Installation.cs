namespace SelMaint.Testing;

/// <summary>A private SelMaint on loopback, in a folder of its own that goes when it does.</summary>
public abstract class Installation : IAsyncDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("selmaint-").FullName;

    /// <summary>Given to every process when it starts.</summary>
    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>A client of the one base URL.</summary>
    public abstract Api Api { get; }

    /// <summary>The flags with which a command such as <c>export</c> finds the data.</summary>
    public abstract IReadOnlyList<string> StoreFlags { get; }

    /// <summary>The processes that run services.</summary>
    public abstract IEnumerable<int> ProcessIds { get; }

    /// <summary>What the services have logged.</summary>
    public abstract string Log { get; }

    /// <summary>Starts whatever is not running, and waits until all is ready.</summary>
    public abstract Task StartAsync();

    /// <summary>Stops the services in good order.</summary>
    public abstract Task StopAsync();

    public async ValueTask DisposeAsync()
    {
        await RemoveAsync();
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected abstract Task RemoveAsync();
}
