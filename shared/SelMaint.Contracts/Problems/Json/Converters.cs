using System.Text.Json;
using System.Text.Json.Serialization;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

/// <summary>A stored or sent problem is a problem file, read by the same strict reader.</summary>
internal sealed class ProblemConverter : JsonConverter<Problem>
{
    public override Problem Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);
        return ProblemJson.Read(new JsonInput(document.RootElement));
    }

    public override void Write(Utf8JsonWriter writer, Problem value, JsonSerializerOptions options) =>
        ProblemJson.Write(writer, value);
}

internal sealed class NextMissionConverter : JsonConverter<NextMission>
{
    public override NextMission Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);
        return NextMission.Read(new JsonInput(document.RootElement));
    }

    public override void Write(Utf8JsonWriter writer, NextMission value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        value.WriteFields(writer);
        writer.WriteEndObject();
    }
}
