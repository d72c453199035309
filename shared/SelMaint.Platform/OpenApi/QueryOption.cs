using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace SelMaint.Platform.OpenApi;

/// <summary>Route metadata that describes a query parameter which the handler reads for itself.</summary>
public sealed record QueryOption(string Name, string Description)
{
    /// <summary>The values that it takes, or null for any text.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    public bool MayRepeat { get; init; }

    internal OpenApiParameter ToParameter()
    {
        var value = new OpenApiSchema
        {
            Type = JsonSchemaType.String,
            Enum = Choices?.Select(choice => (JsonNode)choice).ToList(),
        };
        return new OpenApiParameter
        {
            Name = Name,
            In = ParameterLocation.Query,
            Description = Description,
            Schema = MayRepeat ? new OpenApiSchema { Type = JsonSchemaType.Array, Items = value } : value,
        };
    }
}
