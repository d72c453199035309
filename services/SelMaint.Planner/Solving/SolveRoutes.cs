using System.ComponentModel;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Platform.Access;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Http;

namespace SelMaint.Planner.Solving;

/// <summary>Solving on request, a few at a time. Nothing is stored.</summary>
internal sealed class SolveRoutes(ServerSettings settings) : IDisposable
{
    private const string TimeLimitHelp = "Seconds, up to the server's own limit";
    private const int MaxWaiting = 64;

    private readonly ConcurrencyLimiter turns = new(new ConcurrencyLimiterOptions { PermitLimit = 2 * Solver.LongSolvesAtOnce, QueueLimit = MaxWaiting });

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/solve", SolveAsync).Needs(Scope.Plan).Takes<Problem>().WithSummary("Solves a problem");
    }

    public void Dispose() => turns.Dispose();

    private static async Task<PlanResult> SolveAsync(
        HttpRequest request, [Description(TimeLimitHelp)] double? timeLimit, [FromServices] SolveRoutes routes, [FromServices] Solver solver)
    {
        var limit = routes.LimitOf(timeLimit);
        using var turn = await routes.TakeTurnAsync(request);
        return await solver.SolveAsync(Problem.Parse(await request.ReadBodyAsync()), limit, request.HttpContext.RequestAborted);
    }

    private async Task<RateLimitLease> TakeTurnAsync(HttpRequest request) =>
        await turns.AcquireAsync(1, request.HttpContext.RequestAborted) is { IsAcquired: true } turn
            ? turn
            : throw RefusedException.Busy($"{MaxWaiting} problems are already waiting to be solved.");

    private TimeSpan LimitOf(double? seconds) => seconds switch
    {
        null => settings.SolveTimeLimit,
        > 0 when seconds <= settings.SolveTimeLimit.TotalSeconds => TimeSpan.FromSeconds(seconds.Value),
        _ => throw new InputException("timeLimit", $"must be more than 0 and at most this server's {settings.SolveTimeLimit.TotalSeconds} seconds, but is {seconds}"),
    };
}
