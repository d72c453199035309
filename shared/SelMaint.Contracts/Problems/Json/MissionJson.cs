using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

internal static class MissionJson
{
    public static Mission Read(JsonInput input)
    {
        input.WithFields("duration", "averaging");
        return new Mission(
            DurationJson.Read(input.Required("duration")),
            input.Optional("averaging")?.Choice<Averaging>() ?? Averaging.System
        );
    }

    public static void Write(Utf8JsonWriter json, Mission mission)
    {
        json.WriteStartObject();
        json.WriteIfGiven("duration", mission.Duration, DurationJson.Write);
        json.WriteChoice("averaging", mission.Averaging, unless: Averaging.System);
        json.WriteEndObject();
    }
}
