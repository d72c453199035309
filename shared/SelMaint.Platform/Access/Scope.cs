namespace SelMaint.Platform.Access;

/// <summary>What a caller may do.</summary>
public enum Scope
{
    /// <summary>Send facts.</summary>
    Facts,

    Read,

    /// <summary>Solve problems and approve plans.</summary>
    Plan,

    /// <summary>Change designs, assets and settings.</summary>
    Admin,
}
