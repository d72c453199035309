namespace SelMaint.Contracts.Api;

/// <summary>A request contradicts what is already recorded. The message tells a person why, and what to do.</summary>
public sealed class ConflictException(string message) : Exception(message);
