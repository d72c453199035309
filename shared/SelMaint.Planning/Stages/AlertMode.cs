namespace SelMaint.Planning.Stages;

/// <summary>
/// How a search treats enforced alerts. In every mode it ignores an alert that cannot be met even by itself: no action
/// that meets it is offered, allowed and short enough for the break.
/// </summary>
internal enum AlertMode
{
    /// <summary>A component with an alert has only the options that meet it.</summary>
    Required,

    /// <summary>It has all its options, and the search counts the alerts that a plan defers.</summary>
    Counted,

    /// <summary>It has all its options, and nothing is counted.</summary>
    Ignored,
}
