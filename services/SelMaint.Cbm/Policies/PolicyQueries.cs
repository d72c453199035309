using SelMaint.Contracts.Api;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Cbm.Policies;

/// <summary>Reads the stored policies for the API.</summary>
internal static class PolicyQueries
{
    public static Task<Page<OptimisedPolicy>> ListAsync(Store store, string? design, string? type, PageRequest page) =>
        new Listing("cbm_policies", "policy", "design", "version#", "type")
            .WhereEquals("design", design)
            .WhereEquals("type", type)
            .Descending()
            .ReadJsonAsync<OptimisedPolicy>(store, page);
}
