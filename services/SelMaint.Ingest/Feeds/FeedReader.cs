using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Iso15143;
using SelMaint.Ingest.Units;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds;

/// <summary>
/// Reads messages to the end, whether they are new, replayed or previewed: parses them, and then does what depends on
/// the store, which is to tell machines apart and to convert units.
/// </summary>
internal sealed class FeedReader(UnitCatalog units, MachineCatalog machines, TimeProvider clock)
{
    private const int MaxConversionsNamed = 20;

    /// <param name="isTrial">Whether nothing is to be learned from them.</param>
    public async Task<List<ParsedMessage>> ReadAsync(
        string feed,
        FeedSettings settings,
        IReadOnlyList<FeedMessage> messages,
        bool isTrial = false
    )
    {
        var known = settings is Iso15143Settings service
            ? await machines.MeetAsync(feed, service.AssetFrom, messages, isTrial)
            : null;
        var parsed = messages.Select(settings.Payloads(clock.GetUtcNow(), known).Read).ToList();
        return await units.ApplyAsync(
            parsed.SelectMany(message => message.Stated),
            rules => parsed.ConvertAll(message => InDesignUnits(message, rules, isTrial)),
            isTrial
        );
    }

    private static ParsedMessage InDesignUnits(ParsedMessage message, UnitRules rules, bool isTrial)
    {
        try
        {
            var converted = rules.Convert(message.Stated);
            return message with
            {
                Stated = converted,
                Remarks = isTrial ? [.. message.Remarks, .. Conversions(message.Stated, converted)] : message.Remarks,
            };
        }
        catch (InputException refused)
        {
            return new ParsedMessage(message.Message, [], refused.Message, message.DependsOnArrival);
        }
    }

    private static IEnumerable<string> Conversions(IReadOnlyList<StatedFact> stated, List<StatedFact> converted) =>
        stated
            .Zip(converted)
            .Where(pair => pair.First.Fact != pair.Second.Fact)
            .Select(pair => $"Converted {Gauge.Of(pair.First.Fact)} from {pair.First.Unit} to {pair.Second.Unit}.")
            .Distinct()
            .Take(MaxConversionsNamed);
}
