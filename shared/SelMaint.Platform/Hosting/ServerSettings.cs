using System.Net;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Access;
using SelMaint.Platform.Outbound;
using SelMaint.Platform.Secrets;

namespace SelMaint.Platform.Hosting;

/// <summary>How one process is set up. The defaults are those of <c>selmaint serve</c>.</summary>
public sealed record ServerSettings
{
    public IReadOnlyList<string> Urls { get; init; } = ["http://127.0.0.1:5080"];

    /// <summary>Where an embedded server keeps everything.</summary>
    public string DataFolder { get; init; } = "selmaint-data";

    /// <summary>Null when embedded.</summary>
    public ClusterSettings? Cluster { get; init; }

    public AccessSettings Access { get; init; } = new();

    /// <summary>How many accepted facts may be waiting to be applied before ingest answers 429.</summary>
    public int MaxBacklog { get; init; } = 500_000;

    /// <summary>How often a message may fail before it is parked.</summary>
    public int MaxAttempts { get; init; } = 8;

    public TimeSpan SolveTimeLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long raw sensor samples are kept; null for ever.</summary>
    public TimeSpan? KeepSamples { get; init; }

    /// <summary>Whether a few processor seconds are spent after the start so that the first plans are prompt.</summary>
    public bool WarmsUp { get; init; } = true;

    public AllowedHosts AllowedHosts { get; init; } = new();

    /// <summary>The first encrypts, and any of them decrypts. If there are none, a key file is used.</summary>
    public IReadOnlyList<SecretKey> SecretKeys { get; init; } = [];

    public LogLevel LogLevel { get; init; } = LogLevel.Information;

    public bool JsonLogs { get; init; }
}

public sealed record ClusterSettings(IReadOnlyList<string> Roles, string Postgres, Uri RabbitMq)
{
    /// <summary>Where the other processes reach this one, for passed-on requests and between silos.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes any free port.</summary>
    public int SiloPort { get; init; }

    // The addresses hold passwords.
    public override string ToString() => string.Join(',', Roles);
}
