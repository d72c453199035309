namespace SelMaint.Platform.Outbound;

/// <summary>
/// No connection was made, because the host's address is not public and the operator has not allowed it.
/// </summary>
public sealed class BlockedHostException(string message) : IOException(message);
