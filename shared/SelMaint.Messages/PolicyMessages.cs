namespace SelMaint.Contracts.Messages;

/// <summary>A version of a design has a type whose threshold is still to be worked out.</summary>
/// <param name="Question">A policy file.</param>
[Message("selmaint.policy.requested.v1")]
public sealed record PolicyRequested(string Design, long Version, string Type, string Question);

/// <summary>The answer, which holds for any version of the design in which the type poses the same question.</summary>
[Message("selmaint.policy.worked-out.v1")]
public sealed record PolicyWorkedOut(string Design, string Type, string Question, double Threshold, int? Cycles);
