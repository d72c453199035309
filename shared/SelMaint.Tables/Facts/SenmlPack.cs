using System.Text.Json;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Facts;

/// <summary>
/// Reads one SenML pack in JSON (RFC 8428) as sensor samples and meter readings. Base fields hold until a later record
/// replaces them.
/// </summary>
public sealed class SenmlPack(ReadingSource topic, ArrivalTime arrivalTime, FactReadOptions options)
{
    private const decimal FirstAbsoluteTime = 1 << 28;

    // Version 10 with the secondary units of RFC 9100. Units are not converted, so these make no difference.
    private const int WithSecondaryUnits = 26;

    private static readonly string[] Labels = ["bn", "n", "bt", "t", "bv", "v", "vb", "vs", "vd", "s", "bver"];
    private static readonly NumberRange Seconds = new("a time in seconds", value => Math.Abs(value) < 1e10);

    private string baseName = "";
    private decimal baseTime;
    private double? baseValue;
    private double? baseSum;

    /// <summary>No fact has a field that is also a SenML label, so the first record tells them apart.</summary>
    public static bool Resembles(JsonElement value) =>
        (value.ValueKind == JsonValueKind.Array ? value.EnumerateArray().FirstOrDefault() : value)
            is { ValueKind: JsonValueKind.Object } first
        && !first.TryGetProperty("kind", out _)
        && Array.Exists(Labels, label => first.TryGetProperty(label, out _));

    /// <summary>The same, without parsing more of a long pack than its first record.</summary>
    public static bool Resembles(JsonInput value) =>
        (value.Kind == JsonValueKind.Array ? value.Items().FirstOrDefault() : value)
            is { Kind: JsonValueKind.Object } first
        && Resembles(first.Element);

    public List<Fact> Read(JsonInput pack) => [.. ReadEach(pack)];

    /// <summary>Gives facts until a record is bad, and then throws what is wrong with that one and the rest.</summary>
    public IEnumerable<Fact> ReadEach(JsonInput pack)
    {
        var errors = new List<InputError>();
        foreach (
            var record in (pack.Kind == JsonValueKind.Object ? [pack] : pack.Items()).TakeWhile(_ =>
                errors.Count < FactReader.MaxErrors
            )
        )
        {
            if (TryRead(record, errors) is { } fact && errors.Count == 0)
            {
                yield return fact;
            }
        }

        if (errors.Count > 0)
        {
            throw new InputException(errors);
        }
    }

    // In decimal, so that a base and an offset add up to the very instant that their sum would name.
    private static decimal? SecondsIn(JsonInput? field) =>
        field?.Number(Seconds) is not { } seconds ? null
        : field.Element.TryGetDecimal(out var exact) ? exact
        : (decimal)seconds;

    private static void RequireUnderstood(JsonInput record)
    {
        if (record.Optional("bver") is { } version && version.WholeNumber(1) is > 10 and not WithSecondaryUnits)
        {
            throw version.Error("is a later version of SenML than 10, which SelMaint reads");
        }

        if (record.Entries().FirstOrDefault(field => field.Id.EndsWith('_')).Value is { } extension)
        {
            throw extension.Error("ends in _, so it must be understood, and SelMaint does not know it");
        }
    }

    private Fact? TryRead(JsonInput record, List<InputError> errors)
    {
        try
        {
            var fact = Resolve(record);
            return fact is not null && FactRules.FaultIn(fact, options) is var (field, cause)
                ? throw record.Error($"its {field} {cause}")
                : fact;
        }
        catch (InputException refused)
        {
            errors.AddRange(refused.Errors);
            return null;
        }
    }

    private Fact? Resolve(JsonInput record)
    {
        baseName = record.Optional("bn")?.Text() ?? baseName;
        baseTime = SecondsIn(record.Optional("bt")) ?? baseTime;
        baseValue = record.Optional("bv")?.Number(NumberRange.Any) ?? baseValue;
        baseSum = record.Optional("bs")?.Number(NumberRange.Any) ?? baseSum;
        RequireUnderstood(record);
        if (baseName.Length > 4 * Names.MaxIdLength)
        {
            throw record.Error($"its base name is longer than {4 * Names.MaxIdLength} characters");
        }

        var name = baseName + record.Optional("n")?.Text();
        if (record.Entries().All(field => field.Id.StartsWith('b')) || options.Senml.Ignores(name))
        {
            return null;
        }

        var subject = options.Senml.SubjectOf(name, topic, record);
        var value = ValueOf(record);
        var seconds = baseTime + (SecondsIn(record.Optional("t")) ?? 0);
        return (seconds >= FirstAbsoluteTime ? DateTimeOffset.UnixEpoch : arrivalTime(record)) is { } origin
            ? subject.Reading(value, origin.AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond)))
            : null;
    }

    private double ValueOf(JsonInput record)
    {
        if ((record.Optional("vs") ?? record.Optional("vd")) is { } other)
        {
            throw other.Error(
                "is not a number, as a reading must be; send v, or pass over the name with ?senmlIgnore=+/+/firmware"
            );
        }

        var value = (record.Optional("v"), record.Optional("vb"), record.Optional("s")) switch
        {
            ({ }, { }, _) => throw record.Error("has both v and vb"),
            ({ } number, _, _) => (baseValue ?? 0) + number.Number(NumberRange.Any),
            (_, { } flag, _) => flag.Boolean() ? 1 : 0,
            (_, _, { } sum) => (baseSum ?? 0) + sum.Number(NumberRange.Any),
            _ => baseValue ?? baseSum ?? throw record.Error("has no value; give v, vb or s"),
        };
        return double.IsFinite(value)
            ? value
            : throw record.Error("its value and base value add up to more than a number can hold");
    }
}
