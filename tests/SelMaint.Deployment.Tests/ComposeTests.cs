using System.Text.RegularExpressions;
using Json.Schema;
using Npgsql;

namespace SelMaint.Deployment.Tests;

public sealed partial class ComposeTests
{
    private readonly JsonNode file = Yaml.DocumentsIn(Repository.PathOf("docker-compose.yml")).Single();

    private JsonObject Services => file["services"]!.AsObject();

    private Dictionary<string, Launch> Launches =>
        Services
            .Where(service => (string?)service.Value!["image"] == Image.Name)
            .ToDictionary(
                service => service.Key,
                service => new Launch(
                    [.. service.Value!["command"]!.AsArray().GetValues<string>()],
                    VariablesOf(service.Key)
                )
            );

    private Dictionary<string, Launch> Servers =>
        Launches.Where(launch => launch.Value.Server is not null).ToDictionary();

    [Fact]
    public void It_fits_the_Compose_schema_which_refuses_a_misspelt_key()
    {
        // It names a draft that the library cannot find, and its durations are Compose's, not those of ISO 8601.
        var text = File.ReadAllText(
                Repository.PathOf("tests/SelMaint.Deployment.Tests/ComposeSchema/compose_spec.json")
            )
            .Replace(
                "http://json-schema.org/draft/2019-09/schema#",
                MetaSchemas.Draft7Id.OriginalString,
                StringComparison.Ordinal
            )
            .Replace("\"format\": \"duration\"", "\"pattern\": \"^([0-9]+(h|m|s|ms))+$\"", StringComparison.Ordinal);
        var schema = new Schema(JsonSchema.FromText(text));

        schema.AssertAccepts(file, "docker-compose.yml");
        Services["fleet"]!["restarts"] = "always";
        Assert.False(schema.Accepts(file));
    }

    [Fact]
    public void Every_role_runs_and_is_restarted()
    {
        Assert.Equal(Launch.Roles, Servers.Values.Select(server => server.Role).Order());
        Assert.All(Servers, server =>
            Assert.Equal((server.Value.Role, "unless-stopped"), (server.Key, (string?)Services[server.Key]!["restart"]))
        );
        Assert.Equal(2, (int)Services["fleet"]!["deploy"]!["replicas"]!);
    }

    [Fact]
    public void Every_role_waits_for_the_first_key()
    {
        var maker = Assert.Single(Launches, launch => launch.Value.Server is null);

        Assert.All(Servers, server =>
        {
            Assert.Equal(
                "service_completed_successfully",
                (string?)Services[server.Key]!["depends_on"]![maker.Key]!["condition"]
            );
            Assert.Equal(maker.Value.Variables["SELMAINT_POSTGRES"], server.Value.Server!.Cluster!.Postgres);
        });
    }

    [Fact]
    public void The_roles_find_their_servers_and_log_in_as_those_expect() => Assert.All(Servers.Values, server =>
        {
            var database = new NpgsqlConnectionStringBuilder(server.Server!.Cluster!.Postgres);
            var broker = server.Server.Cluster.RabbitMq;
            var postgres = VariablesOf(database.Host!);
            var rabbit = VariablesOf(broker.Host);
            var collector = new Uri(server.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"]);
            var mount = ((string)Services[collector.Host]!["volumes"]![0]!).Split(':');

            Assert.Equal(
                (postgres["POSTGRES_USER"], postgres["POSTGRES_USER"], postgres["POSTGRES_PASSWORD"]),
                (database.Username, database.Database, database.Password)
            );
            Assert.Equal($"{rabbit["RABBITMQ_DEFAULT_USER"]}:{rabbit["RABBITMQ_DEFAULT_PASS"]}", broker.UserInfo);
            Assert.Equal($"--config={mount[1]}", (string?)Services[collector.Host]!["command"]![0]);
            Assert.Equal(
                $"0.0.0.0:{collector.Port}",
                (string?)
                    Yaml.DocumentsIn(Repository.PathOf(mount[0]))[0]["receivers"]!["otlp"]!["protocols"]!["grpc"]![
                        "endpoint"
                    ]
            );
        });

    [Fact]
    public void Ports_are_published_on_loopback_unless_asked_otherwise()
    {
        var published = Services.SelectMany(
            service => service.Value!["ports"]?.AsArray() ?? [],
            (service, port) => (service.Key, Interpolate((string)port!))
        );

        Assert.Equal(
            [("console", $"127.0.0.1:5080:{Servers["console"].Port}"), ("rabbitmq", "127.0.0.1:5672:5672")],
            published
        );
    }

    [Fact]
    public void No_secret_has_a_default_and_the_manual_makes_each_one()
    {
        var secrets = Services
            .SelectMany(service => service.Value!["environment"]?.AsObject() ?? [])
            .Where(variable => SecretName().IsMatch(variable.Key));
        var required = Placeholder()
            .Matches(File.ReadAllText(Repository.PathOf("docker-compose.yml")))
            .Where(match => match.Groups["how"].Value == "?");

        Assert.NotEmpty(secrets);
        Assert.All(secrets, secret => Assert.Matches(@"^\$\{\w+:\?[^}]*\}$", (string?)secret.Value));
        Assert.All(required, variable =>
            Assert.Contains($"\n{variable.Groups["name"]}=", File.ReadAllText(Repository.PathOf("docs/deploying.md")))
        );
    }

    [Fact]
    public void What_it_names_exists() => Assert.All(Services.Select(service => service.Value!), service =>
        {
            Assert.Matches(@"^[a-z-]+(/[a-z-]+)?:\d[\d.]*$", (string?)service["image"]);
            Assert.All(service["depends_on"]?.AsObject() ?? [], other => Assert.NotNull(Services[other.Key]));
            Assert.All(
                service["volumes"]?.AsArray().GetValues<string>().Select(volume => volume.Split(':')[0]) ?? [],
                source =>
                    Assert.True(
                        file["volumes"]!.AsObject().ContainsKey(source) || File.Exists(Repository.PathOf(source)),
                        source
                    )
            );
            if (service["build"] is { } build)
            {
                Assert.Equal((".", "deploy/Dockerfile"), ((string?)build["context"], (string?)build["dockerfile"]));
                Assert.Equal(Image.All("ARG"), build["args"]!.AsObject().Select(argument => argument.Key));
            }
        });

    // A variable's default, or else a stand-in that tells it from the others and is long enough for a key.
    private static string Interpolate(string text) =>
        Placeholder()
            .Replace(text, match =>
                match.Groups["how"].Value == "-"
                    ? match.Groups["text"].Value
                    : match.Groups["name"].Value.PadRight(32, '0')
            );

    [GeneratedRegex(@"\$\{(?<name>\w+):(?<how>[-?])(?<text>[^}]*)\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex("PASS|KEY|SECRET")]
    private static partial Regex SecretName();

    private Dictionary<string, string> VariablesOf(string service) =>
        Services[service]!["environment"]!
            .AsObject()
            .ToDictionary(variable => variable.Key, variable => Interpolate((string)variable.Value!));
}
