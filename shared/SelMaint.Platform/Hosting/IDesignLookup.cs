using SelMaint.Contracts.Problems;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Hosting;

/// <summary>
/// Lets any process read designs, with the SQL of the service that keeps them. A copy kept up by messages would lag,
/// and a reading that follows its asset's registration at once must already be in that design's units.
/// </summary>
public interface IDesignLookup
{
    /// <summary>For each of the assets that is registered, the newest version of its design.</summary>
    Task<List<AssetDesign>> DesignsOfAsync(Transaction transaction, IEnumerable<string> assets);

    Task<Problem> ReadDesignAsync(Transaction transaction, string design, long version);
}

public sealed record AssetDesign(string Asset, string Design, long Version);
