using SelMaint.Contracts.Api;

namespace SelMaint.Console.Models;

/// <summary>An asset of a list: how it would be registered, or else why it cannot be.</summary>
public sealed record ListedAsset(string Id, string Design, Registration? Registration, string? Fault)
{
    /// <summary>Whether the fault is that nothing says when its starting state held.</summary>
    internal bool LacksSince { get; init; }

    internal bool IsRegistered { get; init; }
}
