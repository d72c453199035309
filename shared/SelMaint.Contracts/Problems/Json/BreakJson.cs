using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

internal static class BreakJson
{
    private static readonly NumberRange Confidence = new("more than 0 and at most 1", value => value is > 0 and <= 1);

    public static MaintenanceBreak Read(JsonInput input)
    {
        input.WithFields("duration", "work", "crew", "extension", "taskTimes", "confidence");
        var pause = new MaintenanceBreak
        {
            Duration = input.Optional("duration") is { } duration ? DurationJson.Read(duration) : null,
            Work = input.Optional("work")?.Choice<WorkMode>() ?? WorkMode.Sequential,
            Crew = input.Optional("crew") is { } crew ? ReadCrew(crew) : new FixedCrew(1),
            Extension = input.Optional("extension") is { } extension ? ReadExtension(extension) : null,
            TaskTimes = input.Optional("taskTimes") is { } taskTimes ? ReadTaskTimes(taskTimes) : null,
            Confidence = input.Optional("confidence")?.Number(Confidence),
        };

        var random = pause.Duration is not (null or FixedDuration) || pause.TaskTimes is not null;
        return pause switch
        {
            { Extension: not null } when random => throw input
                .Required("extension")
                .Error("cannot be combined with a random break or random task times"),
            { Confidence: null } when random => throw new InputException(
                $"{input.Path}.confidence",
                "is required where the break or the task times are random"
            ),
            { Duration: null } and not { Extension: null, TaskTimes: null } => throw new InputException(
                $"{input.Path}.duration",
                "is required with an extension or random task times"
            ),
            _ => pause,
        };
    }

    public static void Write(Utf8JsonWriter json, MaintenanceBreak pause)
    {
        json.WriteStartObject();
        json.WriteIfGiven("duration", pause.Duration, DurationJson.Write);
        json.WriteChoice("work", pause.Work, unless: WorkMode.Sequential);
        if (pause.Crew is not FixedCrew { Size: 1 })
        {
            json.WriteStartObject("crew");
            json.WriteUnless("size", (pause.Crew as FixedCrew)?.Size, null);
            json.WriteUnless("costPerPerson", (pause.Crew as HiredCrew)?.CostPerPerson, null);
            json.WriteUnless("max", (pause.Crew as HiredCrew)?.Max, null);
            json.WriteEndObject();
        }

        if (pause.Extension is { } extension)
        {
            json.WriteStartObject("extension");
            json.WriteNumber("max", extension.Max);
            json.WriteNumber("costPerTime", extension.CostPerTime);
            json.WriteEndObject();
        }

        if (pause.TaskTimes is { } taskTimes)
        {
            json.WriteStartObject("taskTimes");
            json.WriteString("distribution", "gamma");
            json.WriteNumber("scale", taskTimes.Scale);
            json.WriteEndObject();
        }

        json.WriteUnless("confidence", pause.Confidence, null);
        json.WriteEndObject();
    }

    private static Crew ReadCrew(JsonInput input)
    {
        input.WithFields("size", "costPerPerson", "max");
        var size = input.Optional("size")?.WholeNumber(1, ProblemLimits.Crew);
        var cost = input.Optional("costPerPerson")?.Number(ProblemLimits.Amount);
        var max = input.Optional("max")?.WholeNumber(1, ProblemLimits.Crew);
        return (size, cost, max) switch
        {
            (_, null, null) => new FixedCrew(size ?? 1),
            (null, { } costPerPerson, _) => new HiredCrew(costPerPerson, max),
            _ => throw input.Error("""is either fixed, {"size": n}, or hired, {"costPerPerson": c, "max": n}"""),
        };
    }

    private static BreakExtension ReadExtension(JsonInput input)
    {
        input.WithFields("max", "costPerTime");
        return new(
            input.Required("max").Number(ProblemLimits.Amount),
            input.Required("costPerTime").Number(ProblemLimits.Amount)
        );
    }

    private static GammaTaskTimes ReadTaskTimes(JsonInput input)
    {
        var distribution = input.WithFields("distribution", "scale").Required("distribution");
        return distribution.Text() == "gamma"
            ? new(input.Required("scale").Number(ProblemLimits.Spread))
            : throw distribution.Error($"must be \"gamma\", but is {Names.Quote(distribution.Text())}");
    }
}
