using System.Text.Json.Serialization;

namespace SelMaint.Dispatch.Systems;

/// <summary>
/// Fields under the other system's own names. One that is set to null is left out, since sending null would clear it.
/// </summary>
internal sealed class ExternalFields
{
    [JsonExtensionData]
    public Dictionary<string, object> Values { get; } = [];

    public object? this[string name]
    {
        set
        {
            if (value is not null)
            {
                Values[name] = value;
            }
        }
    }

    public ExternalFields Where(Func<string, bool> keepsName)
    {
        var kept = new ExternalFields();
        foreach (var (name, value) in Values.Where(field => keepsName(field.Key)))
        {
            kept[name] = value;
        }

        return kept;
    }
}
