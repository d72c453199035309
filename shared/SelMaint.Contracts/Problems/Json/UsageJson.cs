using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

internal static class UsageJson
{
    public static UsageSettings Read(JsonInput input)
    {
        input.WithFields("unit", "source", "maxPerDay");
        var usage = new UsageSettings
        {
            Unit = input.Optional("unit")?.Id(),
            Source = input.Optional("source")?.Choice<UsageSource>() ?? UsageSource.Meter,
            MaxPerDay = input.Optional("maxPerDay")?.Number(NumberRange.Positive),
        };
        if (usage is { Source: UsageSource.Calendar, Unit: not (UsageSettings.Hours or UsageSettings.Days) })
        {
            throw new InputException($"{input.Path}.unit", "must be \"h\" or \"days\", as the source is the calendar");
        }

        return usage;
    }

    public static void Write(Utf8JsonWriter json, UsageSettings usage)
    {
        json.WriteStartObject();
        json.WriteIfGiven("unit", usage.Unit, JsonWriting.Text);
        json.WriteChoice("source", usage.Source, unless: UsageSource.Meter);
        json.WriteUnless("maxPerDay", usage.MaxPerDay, null);
        json.WriteEndObject();
    }
}
