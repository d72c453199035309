using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

/// <summary>The remarks on the parts of a design that were guessed.</summary>
internal static class AssumedJson
{
    public static Dictionary<string, string> Read(JsonInput input) =>
        input.Entries().ToDictionary(entry => entry.Id, entry => entry.Value.Text());

    public static void Write(Utf8JsonWriter json, IReadOnlyDictionary<string, string> remarks)
    {
        json.WriteStartObject();
        foreach (var (path, remark) in remarks.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            json.WriteString(path, remark);
        }

        json.WriteEndObject();
    }
}
