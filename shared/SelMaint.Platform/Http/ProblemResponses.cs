using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Secrets;

namespace SelMaint.Platform.Http;

/// <summary>An RFC 9457 problem details document.</summary>
internal sealed record ProblemDocument(
    string Type,
    string Title,
    int Status,
    string Detail,
    IReadOnlyList<InputError>? Errors,
    string? TraceId
);

/// <summary>
/// Turns every failure of a request into problem details. What the caller cannot mend goes to the log instead.
/// </summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> log)
{
    private const string RetryAfterSeconds = "1";

    public async Task InvokeAsync(HttpContext http)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(http);
            if (http.Response is { HasStarted: false, StatusCode: >= 400 and var status, ContentType: null })
            {
                await WriteAsync(
                    http,
                    status,
                    status switch
                    {
                        StatusCodes.Status404NotFound when http.Request.Path == "/" =>
                            "This process serves only the API, which /openapi/v1.json describes. "
                                + "The pages are served by the role console.",
                        StatusCodes.Status404NotFound => "There is no such route. /openapi/v1.json lists them.",
                        StatusCodes.Status405MethodNotAllowed => $"This route takes {http.Response.Headers.Allow}.",
                        _ => ReasonPhrases.GetReasonPhrase(status),
                    }
                );
            }
        }
        catch (Exception) when (http.RequestAborted.IsCancellationRequested)
        {
            http.Response.StatusCode = http.Response.HasStarted
                ? http.Response.StatusCode
                : StatusCodes.Status499ClientClosedRequest;
        }
        catch (Exception error) when (!http.Response.HasStarted)
        {
            await AnswerAsync(http, error);
        }
    }

    private static Task WriteAsync(
        HttpContext http,
        int status,
        string detail,
        IReadOnlyList<InputError>? errors = null
    )
    {
        http.Response.StatusCode = status;
        if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            http.Response.Headers.TryAdd("Retry-After", RetryAfterSeconds);
        }

        var problem = new ProblemDocument(
            "about:blank",
            ReasonPhrases.GetReasonPhrase(status),
            status,
            detail,
            errors,
            Activity.Current?.TraceId.ToString()
        );
        return http.Response.WriteAsJsonAsync(problem, ContractJson.Options, "application/problem+json");
    }

    private Task AnswerAsync(HttpContext http, Exception error)
    {
        switch (error)
        {
            case InputException input:
                return WriteAsync(http, StatusCodes.Status400BadRequest, input.Message, input.Errors);
            case RefusedException refused:
                return WriteAsync(http, refused.Status, refused.Message);
            case ConflictException or SecretKeyException:
                return WriteAsync(http, StatusCodes.Status409Conflict, error.Message);
            case UnavailableException outage:
                var told = http.User.Identity?.IsAuthenticated == true ? outage.Explanation : outage.Message;
                return WriteAsync(http, StatusCodes.Status503ServiceUnavailable, $"{told} Send the request again.");
            case BadHttpRequestException when UnboundParameter().Match(error.Message) is { Success: true } match:
                return AnswerAsync(
                    http,
                    new InputException(
                        JsonNamingPolicy.CamelCase.ConvertName(match.Groups["name"].Value),
                        $"cannot be {Names.Quote(match.Groups["value"].Value)}"
                    )
                );
            case BadHttpRequestException bad:
                return WriteAsync(http, bad.StatusCode, bad.Message);
            default:
                LogFailed(error, http.Request.Method, http.GetEndpoint()?.DisplayName);
                return WriteAsync(
                    http,
                    StatusCodes.Status500InternalServerError,
                    "The server failed. Its log has the cause under this trace id."
                );
        }
    }

    [GeneratedRegex("^Failed to bind parameter \"\\S+ (?<name>\\w+)\" from \"(?<value>.*)\"", RegexOptions.Singleline)]
    private static partial Regex UnboundParameter();

    [LoggerMessage(LogLevel.Error, "{Method} {Route} failed")]
    private partial void LogFailed(Exception error, string method, string? route);
}
