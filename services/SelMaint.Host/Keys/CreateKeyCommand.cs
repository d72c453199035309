using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Host.CommandLine;
using SelMaint.Platform.Access;

namespace SelMaint.Host.Keys;

/// <summary>
/// <c>selmaint keys create</c>. Standard output gets the key and nothing else, so that a script can capture it.
/// </summary>
internal sealed class CreateKeyCommand
{
    private static readonly Dictionary<string, Scope> Scopes = Enum.GetValues<Scope>()
        .ToDictionary(ScopeNames.Name, StringComparer.OrdinalIgnoreCase);

    private readonly Argument<string> name = new("NAME")
    {
        Description = "Who or what will hold the key. Changes are recorded under this name.",
    };

    private readonly Option<string[]> scopes = new("--scopes")
    {
        HelpName = "scopes",
        Required = true,
        Description =
            "What it allows, separated by commas: facts (send them), read, plan (solve and approve), "
            + "admin (everything).",
    };

    private readonly Option<bool> ifMissing = new("--if-missing")
    {
        Description = "Succeed and change nothing if a key has had this name.",
    };

    private readonly Option<string> fromEnv = new("--from-env")
    {
        HelpName = "variable",
        Description =
            $"Store the key in this environment variable, of {KeySecret.MinLength} characters or more, "
            + "instead of making one.",
    };

    private readonly Option<bool> json = KeysCommand.JsonOption();
    private readonly Command command;
    private readonly KeyStoreFlags store;
    private readonly Terminal terminal;

    private CreateKeyCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command = new("create", "Make a key and show it, once. From the first key on, every caller needs one.")
        {
            name,
            scopes,
            ifMissing,
            fromEnv,
            json,
        };
        store = new KeyStoreFlags(command, terminal);
        command.SetAction(RunAsync);
    }

    public static Command Create(Terminal terminal) => new CreateKeyCommand(terminal).command;

    private static string? Difference(ApiKey existing, List<Scope> wanted, string? supplied) =>
        existing.RevokedAt is not null ? "it is revoked"
        : supplied is not null && !existing.Matches(supplied) ? "it is not the key in the variable"
        : !existing.Scopes.ToHashSet().SetEquals(wanted) ? $"its scopes are {KeysCommand.ScopesOf(existing)}"
        : null;

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var keyName = parsed.GetRequiredValue(name);
        var wanted = ReadScopes(parsed);
        var supplied = ReadSupplied(parsed);
        if (ApiKeys.FaultInName(keyName) is { } fault)
        {
            throw new InputException("name", fault);
        }

        using var database = await store.OpenAsync(parsed, cancellation);
        var secret = supplied ?? KeySecret.Generate();
        var (key, isNew) = await new ApiKeys(database.Store, TimeProvider.System).AddAsync(keyName, wanted, secret);
        if (!isNew && !parsed.GetValue(ifMissing))
        {
            throw new InputException(
                "name",
                $"{Names.Quote(keyName)} is taken. A name stays with its key even when revoked, so choose another"
            );
        }

        var shown = isNew && supplied is null ? secret : null;
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(
                new
                {
                    key.Name,
                    key.Scopes,
                    key.CreatedAt,
                    key.RevokedAt,
                    Created = isNew,
                    Key = shown,
                }
            );
        }
        else if (shown is not null)
        {
            await terminal.Out.WriteLineAsync(shown);
        }

        var keep = shown is null ? "" : " Keep it now: it cannot be shown again.";
        await terminal.Error.WriteLineAsync(
            isNew ? $"Stored the key {key.Name} ({KeysCommand.ScopesOf(key)}) in {store.Place(parsed)}.{keep}"
            : Difference(key, wanted, supplied) is { } difference
                ? $"warning: the key {key.Name} exists and is left alone, but {difference}. To replace it, "
                    + "create one under another name."
            : $"The key {key.Name} exists already."
        );
        return ExitCode.Done;
    }

    private List<Scope> ReadScopes(ParseResult parsed)
    {
        var words = parsed
            .GetRequiredValue(scopes)
            .SelectMany(list => list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))
            .ToList();
        return words.Count == 0
            ? throw new InputException(scopes.Name, $"must name at least one of {string.Join(", ", Scopes.Keys)}")
            : words.ConvertAll(word =>
                Scopes.TryGetValue(word, out var scope)
                    ? scope
                    : throw new InputException(scopes.Name, Names.Unknown("scope", word, Scopes.Keys))
            );
    }

    private string? ReadSupplied(ParseResult parsed)
    {
        if (parsed.GetValue(fromEnv) is not { } variable)
        {
            return null;
        }

        // What was given is not quoted, in case it is the key itself.
        if (Environment.GetEnvironmentVariable(variable)?.Trim() is not { Length: > 0 } secret)
        {
            throw new InputException(
                fromEnv.Name,
                "that variable is empty or not set. Give its name, such as SELMAINT_BOOTSTRAP_KEY, not its value"
            );
        }

        return KeySecret.FaultIn(secret) is { } fault
            ? throw new InputException(variable, $"{fault}; `openssl rand -hex 32` makes a good key")
            : secret;
    }
}
