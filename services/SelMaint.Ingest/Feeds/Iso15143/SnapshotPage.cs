using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Input;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>What a snapshot says of one machine's hours, as the vendor spelled it.</summary>
/// <param name="SnapshotTime">Only if the hours have no time of their own.</param>
internal sealed record MachineHours(
    string? EquipmentId,
    string? SerialNumber,
    string? Pin,
    string? OemName,
    string? Hour,
    string? Time,
    string? SnapshotTime
)
{
    /// <summary>
    /// A snapshot of this machine alone. Position and fuel are left out, so that the same hours make the same message.
    /// </summary>
    public byte[] ToPayload() =>
        JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                EquipmentHeader = new
                {
                    EquipmentId,
                    SerialNumber,
                    Pin,
                    OemName,
                },
                CumulativeOperatingHours = new { Hour, Datetime = Time },
                SnapshotTime,
            },
            ContractJson.Options
        );
}

/// <summary>One page of an ISO 15143-3 fleet snapshot.</summary>
internal sealed record SnapshotPage(IReadOnlyList<MachineHours> Machines, string? NextLink)
{
    public static SnapshotPage Parse(byte[] document)
    {
        var nodes = DocumentNode.Parse(document).Descend().ToList();
        var machines = nodes.FindAll(node =>
            node.All("EquipmentHeader").Any() || node.All("CumulativeOperatingHours").Any()
        );
        var snapshotTime = nodes
            .Except(machines)
            .Select(node => node.TextOf("SnapshotTime"))
            .FirstOrDefault(time => time is not null);
        if (
            machines.Count == 0
            && !nodes.Exists(node =>
                node.Name.ToUpperInvariant() is "FLEET" or "EQUIPMENT" or "LINKS" or "SNAPSHOTTIME"
            )
        )
        {
            throw new InputException("document", "is not an ISO 15143-3 fleet snapshot: it has no Equipment");
        }

        // A machine may have links of its own, to its time series.
        var links = nodes.Except(machines.SelectMany(machine => machine.Descend()));
        var next = links.FirstOrDefault(node => "next".Equals(node.TextOf("rel"), StringComparison.OrdinalIgnoreCase));
        return new SnapshotPage(machines.ConvertAll(machine => HoursOf(machine, snapshotTime)), next?.TextOf("href"));
    }

    /// <summary>Each machine is a message, so that a bad one costs no other its reading.</summary>
    public List<FeedMessage> ToMessages(string name, DateTimeOffset now) =>
        [.. Machines.Select(machine => new FeedMessage(name, machine.ToPayload(), now))];

    /// <summary>
    /// Where the next page is, always on the server of <paramref name="current"/>. Vendors' links name internal hosts
    /// or plain http, and the credentials must not follow them there.
    /// </summary>
    public Uri? NextAfter(Uri current)
    {
        if (NextLink is null)
        {
            return null;
        }

        // Some write /Fleet/2 for /aemp/Fleet/2: from the root of their API, not of the host.
        var root = NextLink.Split('/') is ["", { Length: > 0 } first, _, ..]
            ? current.AbsolutePath[
                ..Math.Max(0, current.AbsolutePath.IndexOf($"/{first}/", StringComparison.OrdinalIgnoreCase))
            ]
            : "";
        return Uri.TryCreate(current, root + NextLink, out var linked) && linked.Scheme is "http" or "https"
            ? new UriBuilder(current) { Path = linked.AbsolutePath, Query = linked.Query }.Uri
            : throw new FeedException("The link to the next page is not an http address.");
    }

    private static MachineHours HoursOf(DocumentNode machine, string? snapshotTime)
    {
        var header = machine.All("EquipmentHeader").FirstOrDefault() ?? machine;
        var hours = machine.All("CumulativeOperatingHours").FirstOrDefault();
        var time = hours?.TextOf("datetime", "Timestamp");
        return new MachineHours(
            header.TextOf("EquipmentID"),
            header.TextOf("SerialNumber"),
            header.TextOf("PIN", "VIN"),
            header.TextOf("OEMName"),
            hours?.TextOf("Hour", "Hours") ?? machine.TextOf("CumulativeOperatingHours"),
            time,
            time is null ? machine.TextOf("SnapshotTime") ?? header.TextOf("SnapshotTime") ?? snapshotTime : null
        );
    }
}
