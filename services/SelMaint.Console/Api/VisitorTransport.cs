using System.Net;
using Microsoft.AspNetCore.Components;
using SelMaint.Console.SignIn;
using SelMaint.Console.Site;
using SelMaint.Contracts.Api.Client;
using SelMaint.Platform;
using SelMaint.Platform.Hosting;

namespace SelMaint.Console.Api;

/// <summary>Calls this process's API as the visitor. Every failure is an <see cref="ApiException"/>.</summary>
internal sealed class VisitorTransport(
    OwnApi api,
    Visitor visitor,
    PrerenderedAnswers prerendered,
    NavigationManager navigation
) : IApiTransport
{
    public async Task<string> SendAsync(ApiRequest request, CancellationToken cancellation)
    {
        if (request.Method != HttpMethod.Get)
        {
            return await CallAsync(request, cancellation);
        }

        return prerendered.Take(request.Target)
            ?? prerendered.Keep(request.Target, await CallAsync(request, cancellation));
    }

    private async Task<string> CallAsync(ApiRequest request, CancellationToken cancellation)
    {
        try
        {
            var bearer = await visitor.BearerAsync();
            var content = request.Body?.ToContent();
            using var response = await api.SendAsync(request.Method, request.Target, content, bearer, cancellation);
            var text = await response.Content.ReadAsStringAsync(cancellation);
            if (response.IsSuccessStatusCode)
            {
                return text;
            }

            if (response.StatusCode == HttpStatusCode.Unauthorized)
            {
                var here = new Uri(navigation.Uri).PathAndQuery;
                navigation.NavigateTo(Links.SignIn(here, SignInFailure.Ended), forceLoad: true);
            }

            var (detail, errors) = ProblemAnswer.Parse(text);
            detail ??= $"The server answered {response.ReasonPhrase}.";
            throw new ApiException((int)response.StatusCode, detail, errors);
        }
        catch (UnavailableException outage)
        {
            throw new ApiException((int)HttpStatusCode.ServiceUnavailable, outage.Message);
        }
        catch (Exception loss)
            when (loss is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new ApiException(0, "The server did not answer.");
        }
    }
}
