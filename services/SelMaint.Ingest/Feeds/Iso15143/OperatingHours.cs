using System.Globalization;
using System.Text.Json;
using System.Xml;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Facts;
using SelMaint.Tables.Values;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>Reads a snapshot's operating hours as meter readings. A machine that reports none gives no fact.</summary>
internal sealed class OperatingHours(Iso15143Settings settings, FactReadOptions options)
    : PayloadReader(UntimedReadings.Refused)
{
    private const string Place = "CumulativeOperatingHours";

    protected override IReadOnlyList<Fact> FactsIn(FeedMessage message, ArrivalTime arrivalTime) =>
        [.. SnapshotPage.Parse(message.Payload).Machines.Where(machine => machine.Hour is not null).Select(Reading)];

    // The standard's forerunner, AEMP 1.2, wrote a duration such as PT13H28M. Years and months have no one length.
    private static double HoursIn(string text)
    {
        try
        {
            var hours =
                text.StartsWith('P') && !text.Split('T')[0].AsSpan().ContainsAny("YM")
                    ? XmlConvert.ToTimeSpan(text).TotalHours
                    : double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
            return double.IsFinite(hours) ? hours + 0 : throw new FormatException();
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            throw new InputException($"{Place}.Hour", $"must be a number of hours, but is {Names.Quote(text)}");
        }
    }

    private Fact Reading(MachineHours machine)
    {
        var spelled = machine.Time
            ?? (settings.RequireTime ? null : machine.SnapshotTime)
            ?? throw new InputException($"{Place}.datetime", "is required");
        var fact = new TimeText(options.Table).Read(spelled, out var time) is { } fault
            ? throw new InputException($"{Place}.datetime", fault)
            : new Fact(AssetOf(machine), time, FactKind.Meter) { Meter = HoursIn(machine.Hour!) };
        return FactRules.FaultIn(fact, options) is var (field, cause)
            ? throw new InputException(Place, $"its {field} {cause}")
            : fact;
    }

    private string AssetOf(MachineHours machine)
    {
        var theirs = settings.AssetFrom switch
        {
            MachineKey.SerialNumber => machine.SerialNumber,
            MachineKey.Pin => machine.Pin,
            _ => machine.EquipmentId,
        };
        var field = JsonNamingPolicy.CamelCase.ConvertName($"{settings.AssetFrom}");
        return theirs is null
            ? throw new InputException(
                "EquipmentHeader",
                $"has no {field}; assetFrom chooses among equipmentId, serialNumber and pin"
            )
            : settings.Assets?.GetValueOrDefault(theirs) ?? theirs;
    }
}
