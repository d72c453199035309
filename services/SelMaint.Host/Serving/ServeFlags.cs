using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts.Input;
using SelMaint.Host.Keys;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Outbound;
using SelMaint.Platform.Secrets;

namespace SelMaint.Host.Serving;

/// <summary>The flags of <c>selmaint serve</c>, and the settings that they make.</summary>
internal sealed class ServeFlags(Command command)
{
    private static readonly ServerSettings Defaults = new();

    private readonly Setting urls = new(
        command,
        "--urls",
        "urls",
        $"Where to listen, separated by commas. Default: {Defaults.Urls[0]}"
    );
    private readonly StoreFlags store = new(command);
    private readonly AccessFlags access = new(command);
    private readonly Setting rabbitMq = new(
        command,
        "--rabbitmq",
        "uri",
        "A cluster's broker: amqp://user:password@host/vhost."
    );

    private readonly Setting roles = new(
        command,
        "--roles",
        "roles",
        "The services to run in a cluster: "
            + $"{string.Join(", ", Services.All.Select(service => service.Role))} or all. Default: all"
    );

    private readonly Setting advertise = new(
        command,
        "--advertise",
        "ip",
        "The address at which the rest of a cluster reaches this process. Default: the one it listens on."
    );

    private readonly Setting siloPort = new(
        command,
        "--silo-port",
        "port",
        "The port on which a cluster's fleet processes talk to each other. Default: any free one."
    );

    private readonly Setting maxBacklog = new(
        command,
        "--max-backlog",
        "facts",
        $"Answer 429 while this many facts wait to be applied. Default: {Defaults.MaxBacklog}"
    );

    private readonly Setting maxAttempts = new(
        command,
        "--max-attempts",
        "n",
        $"Park a message that has failed this often. Default: {Defaults.MaxAttempts}"
    );

    private readonly Setting timeLimit = new(
        command,
        "--time-limit",
        "seconds",
        $"The longest that one solve may take. Default: {Defaults.SolveTimeLimit.TotalSeconds}"
    );

    private readonly Setting warmUp = new(
        command,
        "--warm-up",
        "on|off",
        "Practise on made-up plans after the start, so that the first real ones are prompt. Default: on"
    );

    private readonly Setting allowHost = new Setting(
        command,
        "--allow-host",
        "hosts",
        "Loopback or private hosts that subscriptions and feeds may reach: names, addresses or networks."
    ).Repeatable();

    private readonly Setting secretKey = new(
        command,
        "--secret-key",
        "key",
        "Encrypts stored secrets; older keys may follow after commas. Default: a key file, made when first needed."
    );

    private readonly Setting keepSamples = new(
        command,
        "--keep-samples",
        "days",
        "Drop raw sensor samples older than this. Default: keep them all."
    );
    private readonly Setting logLevel = new(
        command,
        "--log-level",
        "level",
        "debug, information, warning or error. Default: information"
    );
    private readonly Setting logFormat = new(
        command,
        "--log-format",
        "format",
        "text or json. Default: text when embedded, json in a cluster."
    );

    public ServerSettings Read(ParseResult parsed)
    {
        var addresses = urls.List(parsed) ?? [.. Defaults.Urls];
        var cluster = ReadCluster(parsed, [.. addresses.Select(url => HostOf(url, parsed))]);
        return new ServerSettings
        {
            Urls = addresses,
            DataFolder = store.DataFolder(parsed),
            Cluster = cluster,
            Access = access.Read(parsed, addresses),
            MaxBacklog = maxBacklog.Whole(parsed, 1, 100_000_000) ?? Defaults.MaxBacklog,
            MaxAttempts = maxAttempts.Whole(parsed, 1, 1_000) ?? Defaults.MaxAttempts,
            SolveTimeLimit = timeLimit.Number(parsed, 0.001, 600) is { } seconds
                ? TimeSpan.FromSeconds(seconds)
                : Defaults.SolveTimeLimit,
            KeepSamples = keepSamples.Number(parsed, 1, 36_500) is { } days ? TimeSpan.FromDays(days) : null,
            WarmsUp = warmUp.Choice(parsed, "on", "off") != "off",
            AllowedHosts = new AllowedHosts(allowHost.List(parsed) ?? []),
            SecretKeys = [.. (secretKey.List(parsed) ?? []).Select(key => new SecretKey(key))],
            LogLevel = logLevel.Choice(parsed, "debug", "information", "warning", "error") is { } level
                ? Enum.Parse<LogLevel>(level, true)
                : Defaults.LogLevel,
            JsonLogs = (logFormat.Choice(parsed, "text", "json") ?? (cluster is null ? "text" : "json")) == "json",
        };
    }

    private static IPAddress AddressOf(string host) =>
        host switch
        {
            "localhost" => IPAddress.Loopback,
            _ => Addresses.OneBoundBy(host)
                ?? NetworkInterface
                    .GetAllNetworkInterfaces()
                    .Where(card => card.OperationalStatus == OperationalStatus.Up)
                    .Where(card => card.NetworkInterfaceType != NetworkInterfaceType.Loopback)
                    .SelectMany(card => card.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
                    .FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetwork, IPAddress.Loopback),
        };

    private string HostOf(string url, ParseResult parsed)
    {
        try
        {
            var address = BindingAddress.Parse(url);
            var isPlain = address is { Scheme: "http" or "https", PathBase: "", IsUnixPipe: false };
            return isPlain && address.Port is >= 0 and <= IPEndPoint.MaxPort
                ? address.Host
                : throw new FormatException();
        }
        catch (FormatException)
        {
            throw urls.Error(parsed, $"{Names.Quote(url)} must look like http://127.0.0.1:5080");
        }
    }

    private ClusterSettings? ReadCluster(ParseResult parsed, string[] hosts)
    {
        var postgres = store.Postgres.Text(parsed);
        var broker = rabbitMq.Text(parsed);
        if (postgres is null && broker is null && roles.List(parsed) is null or ["all"])
        {
            return null;
        }

        if (postgres is null || broker is null)
        {
            throw (postgres is null ? store.Postgres : rabbitMq).Error(
                parsed,
                "is missing. A cluster needs both --postgres and --rabbitmq; leave out both, and --roles, "
                    + "to run embedded"
            );
        }

        if (
            !Uri.TryCreate(broker, UriKind.Absolute, out var brokerUri)
            || brokerUri is not { Scheme: "amqp" or "amqps", Host.Length: > 0 }
        )
        {
            throw rabbitMq.Error(parsed, "must look like amqp://user:password@host:5672/vhost");
        }

        return new ClusterSettings(
            [.. (roles.List(parsed) ?? ["all"]).Select(role => role.ToLowerInvariant())],
            postgres,
            brokerUri
        )
        {
            Address =
                advertise.Text(parsed) is not { } text ? AddressOf(hosts[0])
                : IPAddress.TryParse(text, out var given) ? given
                : throw advertise.Error(parsed, $"must be an IP address, but is {Names.Quote(text)}"),
            SiloPort = siloPort.Whole(parsed, 0, IPEndPoint.MaxPort) ?? 0,
        };
    }
}
