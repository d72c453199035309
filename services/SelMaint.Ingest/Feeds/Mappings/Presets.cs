using System.Diagnostics;
using SelMaint.Contracts.Api;

namespace SelMaint.Ingest.Feeds.Mappings;

/// <summary>How a product writes its messages. A value belongs to the first layout that selects it.</summary>
internal sealed record Preset(params PayloadMapping[] Layouts)
{
    /// <summary>Where a batch holds its records, each of which may also come alone.</summary>
    public string? Batch { get; init; }

    /// <summary>Whether the product sends texts and positions alone, in the same form as readings.</summary>
    public bool MayHoldNoNumber { get; init; }

    /// <summary>Whether an object or a list that no layout reads makes the message unreadable.</summary>
    public bool RefusesNested { get; init; }

    /// <summary>The unit that the product's specification gives to a name.</summary>
    public Func<string, string?> UnitOf { get; init; } = _ => null;
}

/// <summary>A time or a quality that a layout does not name is looked for under its usual names.</summary>
internal static class Presets
{
    /// <summary>With no preset: <c>{"vibration":3.2,"oil":{"value":70,"unit":"Cel"}}</c>.</summary>
    public static Preset SensorsByName { get; } =
        new(
            new()
            {
                Value = "$.*['value','v']",
                Sensor = "$.*~",
                Asset = "$.asset",
                Component = "$.component",
            },
            new()
            {
                Value = "$.*",
                Sensor = "$.*~",
                Asset = "$.asset",
                Component = "$.component",
            }
        )
        {
            RefusesNested = true,
        };

    /// <summary>With no preset: <c>{"value":3.2}</c>, for a mapping that says where the rest is.</summary>
    public static Preset OneReading { get; } =
        new(
            new()
            {
                Value = "$['value','v']",
                Sensor = "$.sensor",
                Asset = "$.asset",
                Component = "$.component",
            },
            new()
            {
                Value = "$.meter",
                Sensor = "$.meter~",
                Asset = "$.asset",
            }
        );

    private static Preset Telegraf { get; } =
        new(
            new PayloadMapping
            {
                Value = "$.fields.*",
                Sensor = "$.fields.*~",
                Time = "$.timestamp",
                Asset = "$.tags.asset",
                Component = "$.tags.component",
            }
        )
        {
            Batch = "$.metrics[*]",
        };

    // A gateway has a list for each device, and a device sends its own keys. Either may leave out ts and values.
    private static Preset ThingsBoard { get; } =
        new(
            new()
            {
                Value = "$[?@[0]][*].values.*",
                Sensor = "$[?@[0]][*].values.*~",
                Asset = "$[?@[0]]~",
            },
            new()
            {
                Value = "$[?@[0]][*].*",
                Sensor = "$[?@[0]][*].*~",
                Asset = "$[?@[0]]~",
            },
            new() { Value = "$.values.*", Sensor = "$.values.*~" },
            new() { Value = "$.*", Sensor = "$.*~" }
        );

    // The IoT Gateway's standard template. A tag is called channel.device.tag, or channel.device.group.tag.
    private static Preset Kepware { get; } =
        new(
            new PayloadMapping
            {
                Value = "$.values[*].v",
                Time = "$.values[*].t",
                Quality = "$.values[*].q",
                Name = "$.values[*].id",
                Names = ["+.{asset}.{component}.{sensor}", "+.{asset}.{sensor}"],
            }
        )
        {
            MayHoldNoNumber = true,
        };

    // A whole msg. Its topic says what the payload leaves open.
    private static Preset NodeRed { get; } =
        new(
            new()
            {
                Value = "$.payload.value",
                Name = "$.topic",
                Names = ["{asset}/{component}/{sensor}", "{asset}/{sensor}", "{sensor}"],
            },
            new()
            {
                Value = "$.payload.*",
                Sensor = "$.payload.*~",
                Name = "$.topic",
                Names = ["{asset}/{component}", "{asset}"],
            },
            new()
            {
                Value = "$.payload",
                Name = "$.topic",
                Names = ["{asset}/{component}/{sensor}", "{asset}/{sensor}", "{sensor}"],
            }
        );

    private static Preset SignalK { get; } =
        new(
            new PayloadMapping
            {
                Value = "$.updates[*].values[*].value",
                Asset = "$.context",
                Name = "$.updates[*].values[*].path",
                Names = ["propulsion.{component}.{sensor}", "electrical.+.{component}.{sensor}", "{sensor}"],
            }
        )
        {
            MayHoldNoNumber = true,
            UnitOf = SignalKUnit,
        };

    public static Preset Of(MappingPreset preset) =>
        preset switch
        {
            MappingPreset.Telegraf => Telegraf,
            MappingPreset.ThingsBoard => ThingsBoard,
            MappingPreset.Kepware => Kepware,
            MappingPreset.NodeRed => NodeRed,
            MappingPreset.SignalK => SignalK,
            _ => throw new UnreachableException(),
        };

    // A delta states no units, since the specification fixes them. These are those of a ship's machinery.
    private static string? SignalKUnit(string path) =>
        path.Split('.') switch
        {
            [.., "runTime"] => "s",
            ["navigation", .., "log"] => "m",
            ["navigation", "speedOverGround" or "speedThroughWater"] => "m/s",
            [.., "revolutions"] => "Hz",
            [.., "engineLoad" or "engineTorque" or "currentLevel" or "stateOfCharge"] => "ratio",
            [.., "fuel", "rate" or "economyRate" or "averageRate"] => "m3/s",
            [.., "fuel", "used"] or [.., "currentVolume"] => "m3",
            [.., "current"] and ["electrical", ..] => "A",
            [.., var last] when last.EndsWith("temperature", StringComparison.OrdinalIgnoreCase) => "K",
            [.., var last] when last.EndsWith("pressure", StringComparison.OrdinalIgnoreCase) => "Pa",
            [.., var last] when last.EndsWith("voltage", StringComparison.OrdinalIgnoreCase) => "V",
            _ => null,
        };
}
