using System.CommandLine;
using SelMaint.Host.CommandLine;
using SelMaint.Platform.Access;
using Spectre.Console;

namespace SelMaint.Host.Keys;

/// <summary>
/// <c>selmaint keys</c>. It works on the database itself, so it needs no key, and servers may be running or not.
/// </summary>
internal static class KeysCommand
{
    public static Command Create(Terminal terminal) =>
        new("keys", "Create, list and revoke API keys. Servers may keep running.")
        {
            CreateKeyCommand.Create(terminal),
            CreateList(terminal),
            CreateRevoke(terminal),
        };

    public static Option<bool> JsonOption() => new("--json") { Description = "Print the result as JSON." };

    public static string ScopesOf(ApiKey key) => string.Join(',', key.Scopes.Select(ScopeNames.Name));

    private static Command CreateList(Terminal terminal)
    {
        var json = JsonOption();
        var command = new Command("list", "Show every key's name, scopes and dates.") { json };
        var store = new KeyStoreFlags(command, terminal);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var database = await store.OpenExistingAsync(parsed, cancellation);
                var keys = await new ApiKeys(database.Store, TimeProvider.System).ListAsync();
                if (parsed.GetValue(json))
                {
                    terminal.WriteJson(new { Items = keys });
                }
                else if (keys.Count == 0)
                {
                    await terminal.Error.WriteLineAsync(
                        $"There are no keys in {store.Place(parsed)}. `selmaint keys create` makes one."
                    );
                }
                else
                {
                    terminal.Results.Write(TableOf(keys));
                }

                return ExitCode.Done;
            }
        );
        return command;
    }

    private static Command CreateRevoke(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "The key's name, as `selmaint keys list` shows it." };
        var json = JsonOption();
        var command = new Command("revoke", "End a key for good. Running servers refuse it within two seconds.")
        {
            name,
            json,
        };
        var store = new KeyStoreFlags(command, terminal);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var database = await store.OpenExistingAsync(parsed, cancellation);
                var keys = new ApiKeys(database.Store, TimeProvider.System);
                var revoked = await keys.RevokeAsync(parsed.GetRequiredValue(name));
                if (parsed.GetValue(json))
                {
                    terminal.WriteJson(revoked);
                }
                else
                {
                    await terminal.Out.WriteLineAsync($"The key {revoked.Name} is revoked.");
                }

                if ((await keys.ListAsync()).All(key => key.RevokedAt is not null))
                {
                    await terminal.Error.WriteLineAsync(
                        "No key is left in force. Servers still ask for one; `selmaint keys create` makes it."
                    );
                }

                return ExitCode.Done;
            }
        );
        return command;
    }

    private static Table TableOf(IEnumerable<ApiKey> keys)
    {
        var table = new Table()
            .Border(TableBorder.Simple)
            .AddColumns("Name", "Scopes", "Created (UTC)", "Revoked (UTC)");
        foreach (var key in keys)
        {
            table.AddRow(
                Markup.Escape(key.Name),
                ScopesOf(key),
                $"{key.CreatedAt:yyyy-MM-dd HH:mm}",
                $"{key.RevokedAt:yyyy-MM-dd HH:mm}"
            );
        }

        return table;
    }
}
