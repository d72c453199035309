using System.Text.Json.Serialization;

namespace SelMaint.Contracts.Api;

/// <param name="Next">The cursor of the next page, or null on the last.</param>
public sealed record Page<T>(
    IReadOnlyList<T> Items,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next
);
