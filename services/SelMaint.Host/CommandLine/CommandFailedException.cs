namespace SelMaint.Host.CommandLine;

/// <summary>A command could not do its work, for a reason that its message explains to the user.</summary>
internal sealed class CommandFailedException(string message, Exception? cause = null) : Exception(message, cause);
