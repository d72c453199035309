namespace SelMaint.Platform.Access;

/// <summary>What a caller may do.</summary>
public enum Scope
{
    /// <summary>Send facts.</summary>
    Facts,

    Read,

    /// <summary>Solve problems and approve plans.</summary>
    Plan,

    /// <summary>Change designs, assets and settings, and do all that the other scopes allow.</summary>
    Admin,
}

public static class ScopeNames
{
    /// <summary>The scope as users write it.</summary>
    public static string Name(this Scope scope) => scope.ToString().ToLowerInvariant();
}
