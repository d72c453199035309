using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Input;

namespace SelMaint.Platform.Http;

/// <summary>A request is refused with this status, for the reason in the message.</summary>
public sealed class RefusedException(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static RefusedException NotFound(string what, string id) =>
        new(StatusCodes.Status404NotFound, $"There is no {what} {Names.Quote(id)}.");

    public static RefusedException Busy(string detail) => new(StatusCodes.Status429TooManyRequests, detail);
}
