namespace SelMaint.Fleet.Silo;

/// <summary>
/// Ends a process whose silo cannot go on, as when the others have evicted it, with one line and exit code 1 in place
/// of Orleans' crash dump. Everything is in the store, so its supervisor has only to start it again.
/// </summary>
internal sealed class SiloFailure : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        Console.Error.WriteLine(
            (
                $"error: this silo has left the cluster " + $"and must be restarted: {context ?? exception?.Message}"
            ).ReplaceLineEndings(" ")
        );
        Environment.Exit(1);
    }
}
