namespace SelMaint.Platform;

/// <summary>
/// Something that the work depends on is down or still starting, so trying again later is the remedy.
/// The API answers 503; a consumer waits and retries.
/// </summary>
public sealed class UnavailableException(string message, Exception? cause = null) : Exception(message, cause);
