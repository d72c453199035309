using System.Text.Json;
using SelMaint.Console.Widgets;
using SelMaint.Contracts;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Facts;

namespace SelMaint.Console.History;

/// <summary>What can be done about a fact that the fleet has stored.</summary>
internal static class StoredFacts
{
    /// <summary>As text, since some of a fact's parts would compare by reference.</summary>
    public static string KeyOf(Fact fact) => JsonSerializer.Serialize(fact, ContractJson.Options);

    public static Fact RetractionOf(Fact fact) => fact with { Retract = true };

    public static bool CanBeRetracted(FactEntry stored) =>
        stored.Fact is { Retract: false, Confirm: false }
        && stored.Reason != Verdict.TooLate
        && stored.Status != FactStatus.Retracted;

    public static bool CanBeConfirmed(FactEntry stored) =>
        CanBeRetracted(stored) && stored.Reason is Verdict.Implausible or Verdict.OutOfRange;

    /// <summary>The facts that have the identity of this one and other content.</summary>
    public static async Task<List<Fact>> RivalsOfAsync(ApiClient api, Fact wanted) =>
        [
            .. (await AtOnceAsync(api, wanted))
                .Where(CanBeRetracted)
                .Select(stored => stored.Fact)
                .Where(rival => rival.Component == wanted.Component)
                .Where(rival => string.Equals(rival.Sensor, wanted.Sensor, StringComparison.OrdinalIgnoreCase))
                .Where(rival => KeyOf(rival) != KeyOf(wanted)),
        ];

    /// <exception cref="FormException">The API would accept the fact, and it would never count.</exception>
    public static async Task RefuseIfRetractedAsync(ApiClient api, Fact fact)
    {
        var retraction = KeyOf(RetractionOf(fact));
        if ((await AtOnceAsync(api, fact)).Any(stored => KeyOf(stored.Fact) == retraction))
        {
            throw new FormException(
                "Exactly this fact was retracted, and a retraction is final. "
                    + "To record it after all, move its time by a second."
            );
        }
    }

    private static async Task<IReadOnlyList<FactEntry>> AtOnceAsync(ApiClient api, Fact fact)
    {
        var (asset, time, kind) = fact;
        var page = await api.ListFactsAsync(asset, fact.Component, kind, from: time, to: time, page: new(1000));
        return page.Items;
    }
}
