using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Facts;

/// <summary>
/// Reads one SenML pack in JSON (RFC 8428) as sensor samples and meter readings. Base fields hold until a later record
/// replaces them.
/// </summary>
public sealed class SenmlPack(ReadingSource topic, ArrivalTime arrivalTime, FactReadOptions options)
{
    private const decimal FirstAbsoluteTime = 1 << 28;

    // Version 10 with the secondary units of RFC 9100.
    private const int WithSecondaryUnits = 26;

    private static readonly string[] OwnLabels = ["bn", "bt", "bu", "bv", "bs", "bver", "vb", "vs", "vd"];
    private static readonly string[] CommonLabels = ["t", "v", "s", "u", "ut"];
    private static readonly string[] NeverTimes = ["bn", "n", "bv", "v", "bs", "s"];
    private static readonly NumberRange Seconds = new("a time in seconds", value => Math.Abs(value) < 1e10);

    private readonly TimeText times = new(options.Table);
    private string baseName = "";
    private string? baseUnit;
    private decimal baseTime;
    private double? baseValue;
    private double? baseSum;

    /// <summary>How many records so far were flagged as bad, and gave no fact.</summary>
    public int BadQuality { get; private set; }

    /// <summary>
    /// Judges by the first record. Gateways call their fields v and t too, so a record that has no name is SenML only
    /// if it has nothing that SenML lacks.
    /// </summary>
    public static bool Resembles(JsonInput value)
    {
        var first = value.Kind == JsonValueKind.Array ? value.Items().FirstOrDefault() : value;
        if (first is not { Kind: JsonValueKind.Object } || first.Optional("kind") is not null)
        {
            return false;
        }

        if (
            first.Optional("n")?.Kind == JsonValueKind.String
            || OwnLabels.Any(label => first.Optional(label) is not null)
        )
        {
            return true;
        }

        return (first.Optional("v") ?? first.Optional("s"))?.Kind == JsonValueKind.Number
            && first.Entries().All(field => CommonLabels.Contains(field.Id) || field.Id.EndsWith('_'))
            && (
                first.Optional("t") is not { } time
                || (time.Kind == JsonValueKind.Number && Seconds.Contains(time.Number(NumberRange.Any)))
            );
    }

    /// <summary>Gives facts until a record is bad, and then throws what is wrong with that one and the rest.</summary>
    public IEnumerable<StatedFact> ReadEach(JsonInput pack)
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

    private StatedFact? TryRead(JsonInput record, List<InputError> errors)
    {
        try
        {
            var stated = Resolve(record);
            return stated is { Fact: var fact } && FactRules.FaultIn(fact, options) is var (field, cause)
                ? throw record.Error($"its {field} {cause}")
                : stated;
        }
        catch (InputException refused)
        {
            errors.AddRange(refused.Errors);
            return null;
        }
    }

    private StatedFact? Resolve(JsonInput record)
    {
        baseName = record.Optional("bn")?.Text() ?? baseName;
        baseUnit = record.Optional("bu")?.Text() ?? baseUnit;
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
        if (ReadingQuality.FieldIn(record) is { } quality && !ReadingQuality.IsGood(quality))
        {
            BadQuality++;
            return null;
        }

        var value = ValueOf(record);
        var unit = (record.Optional("u") ?? record.Optional("unit"))?.Text() ?? baseUnit;
        var seconds = baseTime + (SecondsIn(record.Optional("t")) ?? 0);
        return (seconds >= FirstAbsoluteTime ? DateTimeOffset.UnixEpoch : PresentOf(record)) is { } origin
            ? new(subject.Reading(value, origin.AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))), unit)
            : null;
    }

    // SenML has unknown labels ignored, but a publisher that adds its own time means it.
    private DateTimeOffset? PresentOf(JsonInput record)
    {
        if (ReadingTime.FieldIn(record, holdsSeveral: true) is { } own)
        {
            return ReadingTime.Read(own, times);
        }

        ReadingTime.RequireNoneIn(record, [.. NeverTimes.Select(label => record.Optional(label)?.Path)]);
        return arrivalTime(record);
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
