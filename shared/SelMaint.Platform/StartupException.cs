namespace SelMaint.Platform;

/// <summary>The server cannot run as it is set up. The message tells the operator what to change.</summary>
public sealed class StartupException(string message, Exception? cause = null) : Exception(message, cause);
