using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Outbound;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Brokers;

/// <summary>What MQTT and RabbitMQ feeds share: an address, TLS, and payloads of facts or SenML.</summary>
internal abstract record BrokerSettings : FeedSettings
{
    protected static readonly string[] BrokerFields =
    [
        .. CommonFields,
        "caCertificate",
        "clientCertificate",
        "clientKey",
        "senmlNames",
        "senmlIgnore",
    ];

    private const int MaxPatterns = 50;

    /// <summary>
    /// In PEM. If given, the broker's certificate must come from it, and the system's authorities do not count.
    /// </summary>
    public string? CaCertificate { get; init; }

    public string? ClientCertificate { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public string? ClientKey { get; init; }

    public IReadOnlyList<string>? SenmlNames { get; init; }

    public IReadOnlyList<string>? SenmlIgnore { get; init; }

    internal bool UsesTls => Url.Scheme.EndsWith('s');

    internal override FeedSecrets Secrets => new(Password, ClientKey);

    // Another authority could vouch for another server.
    internal override string Audience => $"{base.Audience} {CaCertificate}";

    public override FeedSettings With(FeedSecrets stored) =>
        (BrokerSettings)base.With(stored) with
        {
            ClientKey = ClientCertificate is null ? null : ClientKey ?? stored.ClientKey,
        };

    public override FeedSettings Completed(FeedSettings? previous)
    {
        using var tls = new BrokerTls(this);
        return this;
    }

    /// <summary>Tries each address that the guard allows now. The name itself is never connected to.</summary>
    public async Task<T> ConnectAsync<T>(
        OutboundGuard guard,
        int defaultPort,
        Func<IPEndPoint, Task<T>> connect,
        CancellationToken stopping
    )
    {
        var addresses = await guard.ResolveAsync(Url.IdnHost, stopping);
        for (var index = 0; ; index++)
        {
            try
            {
                return await connect(new IPEndPoint(addresses[index], Url.Port > 0 ? Url.Port : defaultPort));
            }
            catch (Exception error)
                when (index + 1 < addresses.Length && !stopping.IsCancellationRequested && IsUnreachable(error))
            {
                // The next address may answer.
            }
        }
    }

    /// <param name="scheme">The one without TLS.</param>
    protected static Uri UrlOf(JsonInput input, string scheme, OutboundGuard guard)
    {
        var fault =
            !Uri.TryCreate(TextOf(input, "url") ?? input.Required("url").Text(), UriKind.Absolute, out var url)
            || (url.Scheme != scheme && url.Scheme != $"{scheme}s")
            || url.Host == ""
            || url.Query + url.Fragment != ""
                ? $"must look like {scheme}://host:port, or {scheme}s://host:port for TLS"
            : url.UserInfo != "" ? "must not hold a user name or password; give username and password"
            : guard.FaultInHost(url.IdnHost);
        return fault is null ? url! : throw input.Required("url").Error(fault);
    }

    /// <summary>One pattern, or a list of them.</summary>
    protected static List<string> PatternsOf(JsonInput field, Func<string, NamePattern> parse)
    {
        var items = (field.Kind == JsonValueKind.String ? [field] : field.Items()).Take(MaxPatterns + 1).ToList();
        return items.Count is 0 or > MaxPatterns
            ? throw field.Error($"must hold from 1 to {MaxPatterns} patterns")
            : items.ConvertAll(item => parse(item.Text()).Fault is { } fault ? throw item.Error(fault) : item.Text());
    }

    protected static TSettings WithBrokerFields<TSettings>(TSettings settings, JsonInput input)
        where TSettings : BrokerSettings
    {
        if (!settings.UsesTls && (input.Optional("caCertificate") ?? input.Optional("clientCertificate")) is { } unused)
        {
            throw unused.Error($"has no use without TLS; start the url with {settings.Url.Scheme}s://");
        }

        return settings with
        {
            CaCertificate = CertificateOf(input, "caCertificate"),
            ClientCertificate = CertificateOf(input, "clientCertificate"),
            ClientKey = TextOf(input, "clientKey", needs: "clientCertificate"),
            SenmlNames = input.Optional("senmlNames") is { } names ? PatternsOf(names, NamePattern.ForSenml) : null,
            SenmlIgnore = input.Optional("senmlIgnore") is { } ignored
                ? PatternsOf(ignored, NamePattern.ForSenml)
                : null,
        };
    }

    protected FactReadOptions PayloadOptions(DateTimeOffset now) =>
        ReadOptions(now) with
        {
            Senml = new(SenmlNames, SenmlIgnore),
        };

    private static bool IsUnreachable(Exception error) =>
        error.GetBaseException() is SocketException or TimeoutException or OperationCanceledException;

    private static string? CertificateOf(JsonInput input, string field) =>
        TextOf(input, field) is var pem && pem?.Contains("PRIVATE KEY", StringComparison.Ordinal) == true
            ? throw input
                .Required(field)
                .Error("holds a private key, but is shown and stored in the clear; give the key as clientKey")
            : pem;
}
