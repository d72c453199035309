using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Planner.Solving;
using SelMaint.Platform.Access;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Http;
using SelMaint.Tables.Files;

namespace SelMaint.Planner.Fitting;

internal static partial class FitRoutes
{
    // A life can be written in two bytes.
    private const int MemoryPerByte = 64;

    // A fit has no best-so-far to answer with, so it gets longer than a solve.
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(25);

    public static void Map(IEndpointRouteBuilder api) =>
        api.MapPost("/fit", FitAsync)
            .Needs(Scope.Plan)
            .Accepts<Stream>(
                "text/csv",
                "text/tab-separated-values",
                "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
                "*/*"
            )
            .WithMetadata([.. LogFit.Options])
            .WithSummary("Fits lifetimes to a failure log. Nothing is stored.");

    private static async Task<FittedLog> FitAsync(HttpRequest request, [FromServices] SolveRoutes solves)
    {
        using var turn = await solves.TakeTurnAsync(request);
        var body = await request.ReceiveBodyAsync();
        await request.ReserveAsync(UnpackedSize.Of(body, RequestBody.MaxBytes) * MemoryPerByte);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(request.HttpContext.RequestAborted);
        limit.CancelAfter(TimeLimit);
        try
        {
            var log = await OwnThread.RunAsync(() => LogFit.Of(body, request.Query, limit.Token), limit.Token);
            return log with
            {
                Reading = Flag().Replace(log.Reading, "${name} "),
                Fit = log.Fit with { Warnings = [.. log.Fit.Warnings.Select(InQueryTerms)] },
            };
        }
        catch (InputException refused)
        {
            throw new InputException([
                .. refused.Errors.Select(error => new InputError(InQueryTerms(error.Place), InQueryTerms(error.Cause))),
            ]);
        }
        catch (OutOfMemoryException)
        {
            // A log this large has run beside no other large request, so sending it again would not help.
            throw new RefusedException(
                StatusCodes.Status413PayloadTooLarge,
                "The fit needs more memory than this process has. Merge equal rows with a count column, "
                    + "or use `selmaint fit`."
            );
        }
        catch (OperationCanceledException) when (!request.HttpContext.RequestAborted.IsCancellationRequested)
        {
            throw new RefusedException(
                StatusCodes.Status422UnprocessableEntity,
                $"The fit did not end within {TimeLimit.TotalSeconds} seconds. `selmaint fit` has no such limit."
            );
        }
    }

    // The readers word their remedies for the command line.
    private static string InQueryTerms(string text) =>
        Flag()
            .Replace(text, flag => $"?{flag.Groups["name"]}{(flag.Groups["space"].Success ? "=" : "")}")
            .Replace("--run-to-failure", "?runToFailure=true", StringComparison.Ordinal)
            .Replace("--skip-missing", "?skipMissing=true", StringComparison.Ordinal);

    [GeneratedRegex(
        @"--(?<name>time|event|entry|count|lower|upper|unit|action|failed|data|sensors|range"
            + @"|failures|suspensions|survived|ignore|shape|units)\b"
            + @"(?<space> (?!(to|or|nor|and|if|is|names)\b))?"
    )]
    private static partial Regex Flag();
}
