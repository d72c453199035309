using SelMaint.Contracts.Api.Client;

namespace SelMaint.Console.Api;

/// <summary>
/// What a design counts usage and money in, for answers that only name the design. A version never changes, so each
/// is read once.
/// </summary>
internal sealed class DesignUnits(ApiClient api)
{
    private readonly Dictionary<(string, long), Task<Units>> known = [];

    /// <summary>None while the design cannot be read, since a bare figure is better than no figure.</summary>
    public async Task<Units> OfAsync(string design, long version)
    {
        if (!known.TryGetValue((design, version), out var units))
        {
            units = ReadAsync(design, version);
            known[(design, version)] = units;
        }

        try
        {
            return await units;
        }
        catch (ApiException)
        {
            known.Remove((design, version));
            return default;
        }
    }

    private async Task<Units> ReadAsync(string id, long version)
    {
        var design = await api.GetDesignAsync(id, version);
        return new Units(design.Usage?.Unit, design.Currency);
    }
}

internal readonly record struct Units(string? Usage, string? Currency);
