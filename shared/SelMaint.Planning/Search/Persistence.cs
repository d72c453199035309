namespace SelMaint.Planning.Search;

/// <summary>How long a search goes on, if no limit stops it.</summary>
internal enum Persistence
{
    UntilProved,
    UntilAnyPlan,

    /// <summary>Until any plan, but where stages are large it only looks for one briefly, and proves nothing.</summary>
    Briefly,

    /// <summary>Until proved, but where stages are large it ends without a proof if no plan comes soon.</summary>
    WhileHopeful,
}
