namespace SelMaint.Platform.Secrets;

/// <summary>
/// This process lacks the key that a secret needs. The message tells the operator what to change; nothing stored is
/// harmed.
/// </summary>
public sealed class SecretKeyException(string message, Exception? cause = null) : Exception(message, cause);
