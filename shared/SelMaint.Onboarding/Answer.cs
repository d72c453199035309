namespace SelMaint.Onboarding;

/// <summary>Something that the user has said about an export, as a flag, at a prompt or in a form.</summary>
/// <param name="Setting">One of those named here, or a setting of tables.</param>
public sealed record Answer(string Setting, string Value)
{
    /// <summary><c>field=Column</c>. A field may have another column in each file.</summary>
    public const string Map = "map";

    /// <summary><c>Column=value,value</c>: the orders that followed a failure.</summary>
    public const string Failure = "failure";

    /// <summary>Likewise, the orders that left the component as old as it was.</summary>
    public const string Repair = "repair";

    /// <summary>Likewise, the orders that changed nothing.</summary>
    public const string Skip = "skip";

    /// <summary><c>Name=word,word</c>: the words that name a component in free text.</summary>
    public const string Component = "component";

    /// <summary>The columns of sensors to try in the fits, or <see cref="All"/>.</summary>
    public const string Sensors = "sensors";

    /// <summary>A column, a file or a sheet that is left out.</summary>
    public const string Ignore = "ignore";

    /// <summary>The id of the design of assets for which no file gives one.</summary>
    public const string Design = "design";

    /// <summary>The Weibull shape of components with too few failures to show their own.</summary>
    public const string Shape = "shape";

    public const string Until = "until";

    public const string All = "all";

    /// <summary>Stands for a column, or a list, that there is not.</summary>
    public const string None = "none";

    /// <summary>It was given for an earlier export, so it is no slip if it picks nothing in this one.</summary>
    public bool IsRemembered { get; init; }

    internal string Flag => $"--{Setting}";
}
