using System.Globalization;
using Npgsql;
using SelMaint.Tests;

namespace SelMaint.Testing;

/// <summary>
/// A process for each service, two silos, PostgreSQL and RabbitMQ, run by <c>deploy/local-cluster</c>.
/// </summary>
public sealed class ClusterInstallation : Installation
{
    private Api? api;

    public static IReadOnlyList<string> Services { get; } =
    ["console", "ingest", "fleet-1", "fleet-2", "cbm", "planner", "dispatch"];

    public override Api Api => api ??= ApiOf("console");

    public override IReadOnlyList<string> StoreFlags => ["--postgres", Postgres];

    public override IEnumerable<int> ProcessIds => Services.Select(ProcessIdOf);

    public override string Log => string.Concat(Services.Select(LogOf));

    public string Password => Setting("password");

    public string Postgres => ConnectionTo("selmaint");

    public Uri RabbitMq => new($"amqp://selmaint:{Password}@127.0.0.1:{Setting("port_rabbitmq")}");

    public override Task StartAsync() => ScriptAsync("up");

    public override Task StopAsync() => ScriptAsync(["stop", .. Services]);

    public async Task<string> ScriptAsync(params IEnumerable<string> arguments)
    {
        var variables = new Dictionary<string, string>(Variables)
        {
            ["CLUSTER_DIR"] = Folder,
            ["CLUSTER_PORT"] = "0",
            ["CLUSTER_DLL"] = Shell.SelmaintDll,
        };
        var finished = await Shell.RunAsync(
            "bash",
            [Repository.PathOf("deploy/local-cluster"), .. arguments],
            variables
        );
        return finished.ExitCode == 0
            ? finished.Output
            : throw new InvalidOperationException($"{finished.Error}\n{Log}");
    }

    public string ConnectionTo(string database) =>
        $"Host=127.0.0.1;Port={Setting("port_postgres")};Database={database};Username=selmaint;Password={Password}";

    /// <summary>
    /// A process with every role, not yet started, on an empty database and a virtual host of its own in this cluster's
    /// servers.
    /// </summary>
    public async Task<EmbeddedInstallation> NewSeparateServerAsync(string name)
    {
        await SqlAsync($"CREATE DATABASE {name}");
        await ScriptAsync("rabbitmqctl", "add_vhost", name);
        await ScriptAsync("rabbitmqctl", "set_permissions", "-p", name, "selmaint", ".*", ".*", ".*");
        return new EmbeddedInstallation
        {
            Variables = { ["SELMAINT_POSTGRES"] = ConnectionTo(name), ["SELMAINT_RABBITMQ"] = $"{RabbitMq}{name}" },
        };
    }

    public async Task<bool> HasEndedAsync(string name) =>
        (await ScriptAsync("status"))
            .Split('\n')
            .Single(line => line.StartsWith($"{name} ", StringComparison.Ordinal))
            .EndsWith("stopped", StringComparison.Ordinal);

    public Api ApiOf(string service) =>
        new(new Uri($"http://127.0.0.1:{Setting($"port_{service.Replace('-', '_')}")}"));

    public string LogOf(string name) =>
        Path.Combine(Folder, $"{name}.log") is var path && File.Exists(path) ? File.ReadAllText(path) : "";

    public int ProcessIdOf(string name) =>
        int.Parse(File.ReadAllText(Path.Combine(Folder, $"{name}.pid")).Split(' ')[0], CultureInfo.InvariantCulture);

    /// <summary>
    /// Crashes a process, and waits until it is gone. For PostgreSQL that is QUIT, which takes every backend with it.
    /// </summary>
    public async Task KillAsync(string name)
    {
        await Shell.SignalAsync(ProcessIdOf(name), name == "postgres" ? "QUIT" : "KILL");
        await ScriptAsync("stop", name);
    }

    /// <summary>Runs SQL on the cluster's database, and returns the first value of the first row.</summary>
    public async Task<object?> SqlAsync(string sql, string database = "selmaint")
    {
        await using var connection = new NpgsqlConnection(
            $"{ConnectionTo(database)};Pooling=false;Gss Encryption Mode=Disable"
        );
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    protected override Task RemoveAsync()
    {
        api?.Dispose();
        return ScriptAsync("down");
    }

    private string Setting(string name) =>
        File.ReadLines(Path.Combine(Folder, "settings"))
            .Select(line => line.Split('='))
            .Single(pair => pair[0] == name)[1];
}
