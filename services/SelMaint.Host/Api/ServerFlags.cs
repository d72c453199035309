using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Host.CommandLine;

namespace SelMaint.Host.Api;

/// <summary>The options that every command that calls a server shares.</summary>
internal sealed class ServerFlags
{
    private readonly Option<string> url = new("--url") { Description = "The server's address.", DefaultValueFactory = _ => "http://127.0.0.1:5080" };
    private readonly Option<string> apiKey =
        new("--api-key") { HelpName = "key", Description = "The server's key, if it needs one. Also SELMAINT_API_KEY." };

    public ServerFlags(Command command)
    {
        command.Add(url);
        command.Add(apiKey);
    }

    public ApiClient Client(ParseResult parsed, Terminal terminal)
    {
        if (!Uri.TryCreate(parsed.GetValue(url), UriKind.Absolute, out var server)
            || server is not { Scheme: "http" or "https", UserInfo: "", Query: "" })
        {
            throw new InputException(url.Name, "must be an address such as http://127.0.0.1:5080, with no password or query in it");
        }

        var typed = parsed.GetValue(apiKey) ?? Environment.GetEnvironmentVariable("SELMAINT_API_KEY");
        var key = typed?.Trim() is { Length: > 0 } given ? given : null;
        if (key.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw new InputException(apiKey.Name, "must be printable ASCII without spaces");
        }

        if (key is not null && server is { Scheme: "http", IsLoopback: false })
        {
            terminal.Error.WriteLine("warning: over http, anyone on the network can read the key; prefer https");
        }

        return new ApiClient(server, key) { OnRetry = terminal.Error.WriteLine };
    }
}
