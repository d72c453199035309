using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Input;

namespace SelMaint.Host.Api;

/// <summary>Puts a server's refusals into words for the command line.</summary>
internal static class RefusalText
{
    private const int MaxShownLength = 1000;
    private const int MaxShownErrors = 100;

    public static Exception ExceptionFor(HttpResponseMessage response, ProblemAnswer problem, Uri server)
    {
        var status = (int)response.StatusCode;
        var detail = problem.Detail is null ? null : Printable(problem.Detail);
        if (status is 400 or 409 or 422)
        {
            return problem.Errors.Count > 0
                ? new InputException([.. problem.Errors.Take(MaxShownErrors).Select(Printable)])
                : new InputException($"refused by {server}", detail ?? $"status {status}, with no reason given");
        }

        var meaning = status switch
        {
            >= 300 and < 400 => $"redirects to {Printable($"{response.Headers.Location}")}, which is not followed; "
                + "if you trust it, give it with --url",
            401 when response.RequestMessage?.Headers.Authorization is null =>
                "needs a key; give it with --api-key or SELMAINT_API_KEY",
            401 => "does not know this key",
            403 => "does not allow this with this key",
            404 or 405 => $"has no {response.RequestMessage?.RequestUri?.AbsolutePath}; check --url",
            413 => "refuses a request of this size",
            429 or 502 or 503 or 504 => "stays busy or unavailable; try again later",
            _ => "failed",
        };
        return new ApiException(status, $"{server} {meaning} ({status}{(detail is null ? "" : $": {detail}")})");
    }

    /// <summary>Another program's text, made safe for one line of a terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Take(MaxShownLength).Select(letter => char.IsControl(letter) ? ' ' : letter));

    private static InputError Printable(InputError error) => new(Printable(error.Place), Printable(error.Cause));
}
