using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Facts;
using SelMaint.Planning;
using SelMaint.Platform.Access;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;
using SelMaint.Tables.Values;

namespace SelMaint.Fleet.Assets;

internal static class PlanRequestRoutes
{
    // As far as the start of an asset may be, and so within the calendar.
    private const int MostYearsAhead = 100;

    public static void Map(IEndpointRouteBuilder api) =>
        api.MapPost("/assets/{id}/plan", PlanAsync)
            .Needs(Scope.Plan)
            .Accepts<PlanRequest>(isOptional: true, "application/json", "*/*")
            .WithSummary("The plan for a break now, or at a coming time. Nothing is stored unless it is to be issued.");

    private static async Task<RequestedPlan> PlanAsync(
        string id,
        HttpContext http,
        Store store,
        ServerSettings settings,
        TimeProvider clock,
        [FromServices] AssetReader reader,
        [FromServices] SolveLimiter limiter
    )
    {
        var body = await http.Request.ReadBodyAsync();
        var request =
            body.Count == 0 ? new PlanRequest() : JsonText.Read(body, input => Read(input, clock.GetUtcNow()));
        using var turn = await limiter.TakeTurnAsync(http.RequestAborted);
        var times = await reader.OtherTimesAsync(id);
        var (view, usagePerDay) = await times.ProjectAsync(request);
        var options = new SolveOptions { TimeLimit = settings.SolveTimeLimit };
        var result = await OwnThread.RunAsync(
            () => BreakPlanner.Solve(view.Problem, options, http.RequestAborted),
            http.RequestAborted
        );
        var plan = new RequestedPlan(request.At ?? times.Now, view.Meter, view.Problem, result, usagePerDay);
        if (!request.Issue)
        {
            return plan;
        }

        var end = new MissionEnd(plan.At, $"until {plan.At.UtcDateTime:yyyy-MM-dd HH:mm:ss}", request.Next);
        await store.WriteAsync(transaction =>
        {
            transaction.Publish(new FactsReceived(http.Caller(), [end.ToContract(id)]));
            return Task.CompletedTask;
        });
        return plan with { Mission = end.Mission };
    }

    private static PlanRequest Read(JsonInput input, DateTimeOffset now)
    {
        input.WithFields("at", "usagePerDay", "next", "issue");
        var request = new PlanRequest(
            input.Optional("at")?.Time(allowsDate: true),
            input.Optional("usagePerDay")?.Number(NumberRange.NotNegative),
            input.Optional("issue")?.Boolean() ?? false
        )
        {
            Next = input.Optional("next") is { } next ? NextMission.Read(next) : null,
        };
        if (request.At > now.AddYears(MostYearsAhead))
        {
            throw input.Required("at").Error($"is more than {MostYearsAhead} years ahead");
        }

        return request is { Issue: true, At: not null }
            ? throw input
                .Required("issue")
                .Error("is only for a break now, as a coming state is a projection; leave out at")
            : request;
    }
}
