using SelMaint.Contracts.Results;

namespace SelMaint.Planning.Model;

/// <summary>
/// Unwinds a solve that has reached a limit of time, effort or size, to where its best plan so far is kept.
/// </summary>
internal sealed class LimitReachedException(string reason) : Exception(reason)
{
    public const string TimeIsUp = "the time limit came before any plan";
    public const string Entangled =
        "too many components are shared between the branches of the structure to compute its reliability";
    public const string OutOfRoom = "the problem's choices do not fit into the memory that one solve may use";

    /// <summary>What is answered if there is no plan yet.</summary>
    public PlanResult Result => new() { Status = PlanStatus.Unknown, Reason = Message };
}
