using System.CommandLine;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Serving;

namespace SelMaint.Host.Api;

/// <summary>The options that every command that calls a server shares.</summary>
/// <param name="aboutUrl">For a command that calls none unless the flag is given.</param>
internal sealed class ServerFlags(Command command, string? aboutUrl = null)
{
    private const string DefaultUrl = "http://127.0.0.1:5080";

    private readonly Setting url = new(
        command,
        "--url",
        "url",
        aboutUrl ?? $"The server's address. Also SELMAINT_URL. Default: {DefaultUrl}"
    );
    private readonly Setting apiKey = new(
        command,
        "--api-key",
        "key",
        "The server's key, if it needs one. Also SELMAINT_API_KEY."
    );

    public bool IsNamed(ParseResult parsed) => parsed.GetValue(url) is not null;

    public RetryingTransport Transport(ParseResult parsed, Terminal terminal)
    {
        if (
            !Uri.TryCreate(url.Text(parsed) ?? DefaultUrl, UriKind.Absolute, out var server)
            || server is not { Scheme: "http" or "https", UserInfo: "", Query: "" }
        )
        {
            throw url.Error(parsed, $"must be an address such as {DefaultUrl}, with no password or query in it");
        }

        var key = apiKey.Text(parsed);
        if (key.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw apiKey.Error(parsed, "must be printable ASCII without spaces");
        }

        if (key is not null && server is { Scheme: "http", IsLoopback: false })
        {
            terminal.Warn("over http, anyone on the network can read the key; prefer https");
        }

        return new RetryingTransport(server, key) { OnRetry = terminal.Error.WriteLine };
    }
}
