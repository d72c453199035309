using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using SelMaint.Platform.Access;

namespace SelMaint.Faults.Tests.InProcess;

/// <summary>A request that reaches the routes without a web server.</summary>
internal sealed record ApiCall(string Method, string Target, JsonNode? Body = null)
{
    /// <summary>Such as <c>POST plans/approve</c>: the route, without its id.</summary>
    public string Route =>
        $"{Method} {string.Join('/', Target.Split('?')[0].Split('/').Where((_, at) => at is 2 or 4))}";

    public async Task<(int Status, JsonNode? Body)> SendToAsync(IServiceProvider process)
    {
        var http = new DefaultHttpContext { RequestServices = process, User = Caller.Local.ToPrincipal("local") };
        var response = new Response();
        http.Features.Set<IHttpResponseFeature>(response);
        var address = new Uri($"http://localhost{Target}");
        using var sent = new MemoryStream(Encoding.UTF8.GetBytes(Body?.ToJsonString() ?? ""));
        using var answer = new MemoryStream();
        http.Request.Method = Method;
        http.Request.Path = address.AbsolutePath;
        http.Request.QueryString = new QueryString(address.Query);
        http.Request.ContentType = "application/json";
        http.Request.ContentLength = sent.Length;
        http.Request.Body = sent;
        http.Response.Body = answer;

        await Product.Routes(http);
        await http.Response.CompleteAsync();
        foreach (var release in response.Releases)
        {
            await release();
        }

        return (http.Response.StatusCode, answer.Length == 0 ? null : JsonNode.Parse(answer.ToArray()));
    }

    private sealed class Response : HttpResponseFeature
    {
        public Stack<Func<Task>> Releases { get; } = new();

        public override void OnCompleted(Func<object, Task> callback, object state) =>
            Releases.Push(() => callback(state));
    }
}
