using SelMaint.Contracts.Problems;

namespace SelMaint.Contracts.Messages;

/// <summary>A version of a design looks ahead, and is best learned before its first break is to be planned.</summary>
/// <param name="Problem">What a new asset's break would pose.</param>
[Message("selmaint.learning.requested.v1")]
public sealed record LearningRequested(string Design, long Version, Problem Problem);
