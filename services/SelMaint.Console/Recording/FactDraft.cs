using SelMaint.Console.Assets;
using SelMaint.Console.Widgets;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;

namespace SelMaint.Console.Recording;

/// <summary>
/// A fact as it is being typed. It keeps what its kind does not need, in case the kind is changed back.
/// </summary>
public sealed class FactDraft
{
    internal FactKind Kind { get; set; }

    internal string Asset { get; set; } = "";

    internal DateTimeOffset? Time { get; set; }

    internal double? Meter { get; set; }

    internal double? FinalMeter { get; set; }

    internal string Component { get; set; } = "";

    internal string Sensor { get; set; } = "";

    internal double? Value { get; set; }

    internal string Action { get; set; } = "";

    internal string Serial { get; set; } = "";

    internal PartState State { get; set; } = new();

    internal string Mission { get; set; } = "";

    /// <summary>No field shows it, but a correction must not lose it.</summary>
    internal NextMission? Next { get; init; }

    internal bool TakesComponent => Kind is FactKind.Failure or FactKind.Maintenance or FactKind.Sensor;

    internal static FactDraft Of(Fact fact) =>
        new()
        {
            Kind = fact.Kind,
            Asset = fact.Asset,
            Time = fact.Time,
            Meter = fact.Meter,
            FinalMeter = fact.FinalMeter,
            Component = fact.Component ?? "",
            Sensor = fact.Sensor ?? "",
            Value = fact.Value,
            Action = fact.Action ?? "",
            Serial = fact.Serial ?? "",
            State = fact.State ?? new(),
            Mission = fact.Mission ?? "",
            Next = fact.Next,
        };

    /// <summary>Of the component that is named, if the asset has it.</summary>
    internal ComponentType? TypeIn(AssetState? asset) =>
        asset?.Status.Components.FirstOrDefault(each => each.Id == Component) is ComponentStatus chosen
            ? asset.Design.Types[chosen.Type]
            : null;

    internal bool Renews(ComponentType? type) =>
        Kind == FactKind.Maintenance && type?.Actions.Any(each => each.Id == Action && each.Effect.Renews) == true;

    /// <exception cref="FormException">
    /// The API would keep a fact about something unknown waiting. From a form that is a slip, and better caught now.
    /// </exception>
    internal Fact ToFact(AssetState asset, DateTimeOffset now)
    {
        var type = TypeIn(asset);
        if (SlipIn(asset.Status, type) is { } slip)
        {
            throw new FormException(slip);
        }

        // Fixed before it is sent, so that pressing again after a lost answer repeats the same fact.
        Time ??= now;
        return new Fact(Asset, Time.Value, Kind)
        {
            Meter = Meter,
            FinalMeter = Kind == FactKind.MeterReplaced ? FinalMeter : null,
            Component = TakesComponent && Component != "" ? Component : null,
            Sensor = Kind == FactKind.Sensor ? Sensor.Trim() : null,
            Value = Kind == FactKind.Sensor ? Value : null,
            Action = Kind == FactKind.Maintenance ? Action : null,
            Serial = Renews(type) && Serial.Trim() != "" ? Serial.Trim() : null,
            State = Renews(type) ? StateFor(type!) : null,
            Mission = Kind == FactKind.MissionEnded ? Mission : null,
            Next = Kind == FactKind.MissionEnded ? Next : null,
        };
    }

    private string? SlipIn(AssetStatus asset, ComponentType? type)
    {
        var isOfWholeAsset = !TakesComponent || (Kind == FactKind.Sensor && Component == "");
        return Kind switch
        {
            _ when !isOfWholeAsset && type is null => $"{Asset} has no component {Component}.",
            FactKind.Maintenance when !type!.Actions.Any(each => each.Id == Action) =>
                "Choose one of the component's actions.",
            FactKind.Sensor when Value is null => "Give the sample's value.",
            FactKind.Meter or FactKind.MeterReplaced when Meter is null => "Give the meter's reading.",
            not FactKind.MeterReplaced when Time is null && Meter < asset.Meter =>
                $"The meter has already read {Format.WithUnit($"{asset.Meter}", asset.Unit)}. "
                    + "For an earlier reading give its time; or report a new meter.",
            _ => null,
        };
    }

    // The form shows only this type's limits, so no amount of another may go along unseen.
    private PartState? StateFor(ComponentType type)
    {
        var used = State.Used?.Where(amount => type.Limits.Any(limit => limit.Id == amount.Key)).ToDictionary();
        var state = State with { Used = used is { Count: > 0 } ? used : null };
        return state == new PartState() ? null : state;
    }
}
