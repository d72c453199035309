using Microsoft.AspNetCore.Http;
using SelMaint.StandIns;

namespace SelMaint.Faults.Tests.Injection;

internal static class FaultyCalls
{
    /// <summary>Makes a fault possible at each call to the system.</summary>
    public static void Disturb(this StandIn system, FaultSchedule faults)
    {
        Fault? fault = null;
        system.LosesReply = () => fault is Fault.ReplyLost or Fault.CrashDuringCall;
        system.Refusal = _ =>
        {
            fault = faults.HasCrashed ? Fault.RequestRefused : faults.At(Point.OutboundCall);
            return fault switch
            {
                Fault.RequestRefused => new Reply(StatusCodes.Status503ServiceUnavailable),
                Fault.RequestLost => new Reply(StatusCodes.Status504GatewayTimeout),
                _ => null,
            };
        };
    }
}
