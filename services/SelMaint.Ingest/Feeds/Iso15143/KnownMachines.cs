using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>Something that tells a machine from another that has the same id.</summary>
/// <param name="Machine">The field that serves as its id, and that id.</param>
internal sealed record MachineMark(string Machine, string Field, string Value);

/// <summary>
/// Notices when one id stands for several machines. Owners choose an EquipmentID freely, and makers' serial numbers
/// overlap.
/// </summary>
internal sealed class KnownMachines(MachineKey key)
{
    private readonly Dictionary<string, HashSet<MachineMark>> marks = [];

    public string KeyName { get; } = JsonNamingPolicy.CamelCase.ConvertName($"{key}");

    public string? IdOf(MachineHours machine) =>
        key switch
        {
            MachineKey.SerialNumber => machine.SerialNumber,
            MachineKey.Pin => machine.Pin,
            _ => machine.EquipmentId,
        };

    public IEnumerable<MachineMark> MarksOf(MachineHours machine)
    {
        (string Field, string? Value)[] fields = key switch
        {
            MachineKey.SerialNumber => [("PINs", machine.Pin), ("makers", machine.OemName)],
            MachineKey.Pin => [("serial numbers", machine.SerialNumber)],
            _ => [("serial numbers", machine.SerialNumber), ("PINs", machine.Pin)],
        };
        var id = IdOf(machine);
        return fields
            .Where(each => IsStorable(id) && IsStorable(each.Value))
            .Select(each => new MachineMark($"{KeyName} {id}", each.Field, each.Value!));
    }

    /// <returns>Whether it is new.</returns>
    public bool Add(MachineMark mark)
    {
        marks.TryAdd(mark.Machine, []);
        return marks[mark.Machine].Add(mark);
    }

    /// <summary>What sets apart the machines that share this one's id, or null if it has the id to itself.</summary>
    public string? RivalsOf(MachineHours machine)
    {
        var differing =
            from mark in marks.GetValueOrDefault($"{KeyName} {IdOf(machine)}") ?? []
            orderby mark.Field is not "serial numbers", mark.Value
            group mark.Value by mark.Field into same
            let values = same.Distinct(StringComparer.OrdinalIgnoreCase).ToList()
            where values.Count > 1
            select $"the {same.Key} {string.Join(" and ", values.Select(Names.Quote))}";
        return differing.FirstOrDefault();
    }

    private static bool IsStorable(string? text) => text is not null && Names.FaultInId(text) is null;
}
