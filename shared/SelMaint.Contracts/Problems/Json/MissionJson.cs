using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

internal static class MissionJson
{
    public static Mission Read(JsonInput input)
    {
        input.WithFields("duration", "averaging", "days");
        return new Mission(
            DurationJson.Read(input.Required("duration")),
            input.Optional("averaging")?.Choice<Averaging>() ?? Averaging.System
        )
        {
            Days = input.Optional("days")?.Number(ProblemLimits.Amount) ?? 0,
        };
    }

    public static void Write(Utf8JsonWriter json, Mission mission)
    {
        json.WriteStartObject();
        json.WriteIfGiven("duration", mission.Duration, DurationJson.Write);
        json.WriteChoice("averaging", mission.Averaging, unless: Averaging.System);
        json.WriteUnless("days", mission.Days, 0);
        json.WriteEndObject();
    }
}
