using System.Globalization;
using System.Xml;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>Reads a snapshot's operating hours as meter readings. A machine that reports none gives no fact.</summary>
internal sealed class OperatingHours(Iso15143Settings settings, KnownMachines known, FactReadOptions options)
    : PayloadReader(UntimedReadings.Refused, options)
{
    private const string Place = "CumulativeOperatingHours";

    protected override void Read(FeedMessage message, PayloadFindings found)
    {
        var machines = SnapshotPage.Parse(message.Payload).Machines;
        foreach (var mark in machines.SelectMany(known.MarksOf))
        {
            known.Add(mark);
        }

        found.Facts.AddRange(
            machines
                .Where(machine => machine.Hour is not null)
                .Select(each => new StatedFact(Reading(each, found), "h"))
        );
    }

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

    private Fact Reading(MachineHours machine, PayloadFindings found)
    {
        var spelled = machine.Time
            ?? (settings.RequireTime ? null : machine.SnapshotTime)
            ?? throw new InputException($"{Place}.datetime", "is required");
        var fact = found.Times.Read(spelled, out var time) is { } fault
            ? throw new InputException($"{Place}.datetime", fault)
            : new Fact(AssetOf(machine), time, FactKind.Meter) { Meter = HoursIn(machine.Hour!) };
        return FactRules.FaultIn(fact, found.Options) is var (field, cause)
            ? throw new InputException(Place, $"its {field} {cause}")
            : fact;
    }

    private string AssetOf(MachineHours machine)
    {
        var theirs = known.IdOf(machine)
            ?? throw new InputException(
                "EquipmentHeader",
                $"has no {known.KeyName}; assetFrom chooses among equipmentId, serialNumber and pin"
            );
        if (known.RivalsOf(machine) is not { } rivals)
        {
            return settings.Assets?.GetValueOrDefault(theirs) ?? theirs;
        }

        string?[] ids = [machine.SerialNumber, machine.Pin, machine.EquipmentId];
        var ours = ids.OfType<string>().Where(id => id != theirs).Select(id => settings.Assets?.GetValueOrDefault(id));
        return ours.FirstOrDefault(asset => asset is not null)
            ?? throw new InputException(
                "EquipmentHeader",
                $"the {known.KeyName} {Names.Quote(theirs)} stands for several machines, with {rivals}; "
                    + "list each in assets under an id that it has to itself, or choose another assetFrom"
            );
    }
}
