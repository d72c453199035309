using SelMaint.Reliability.Fitting;
using SelMaint.Tables;

namespace SelMaint.Onboarding;

/// <param name="Open">From the start, each time.</param>
public sealed record ExportFile(string Name, Func<Stream> Open);

/// <summary>What the user has said about an export, as it was typed.</summary>
/// <param name="Now">Later orders have not been done yet.</param>
public sealed record OnboardingOptions(DateTimeOffset Now)
{
    /// <summary>Stands for a column, or a list of orders, that there is not.</summary>
    internal const string None = "none";

    public TableOptions Table { get; init; } = TableOptions.Default;

    /// <summary>Each is <c>field=Column</c>. A field may have another column in each file.</summary>
    public IReadOnlyList<string> Map { get; init; } = [];

    /// <summary>Each is <c>Column=value,value</c>: the orders that followed a failure.</summary>
    public IReadOnlyList<string> Failure { get; init; } = [];

    /// <summary>Likewise, the orders that left the component as old as it was.</summary>
    public IReadOnlyList<string> Repair { get; init; } = [];

    /// <summary>Likewise, the orders that changed nothing.</summary>
    public IReadOnlyList<string> Skip { get; init; } = [];

    public DateTimeOffset? Until { get; init; }

    /// <summary>To choose among. Empty for the usual ones.</summary>
    public IReadOnlyList<LifetimeFamily> Families { get; init; } = [];

    /// <summary>The Weibull shape for components with too few failures to show their own.</summary>
    public double? Shape { get; init; }

    /// <summary>Told now and then how far the work has come.</summary>
    public Action<string>? OnProgress { get; init; }
}
