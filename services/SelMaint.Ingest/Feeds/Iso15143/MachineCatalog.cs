using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>Remembers each feed's machines, since two with one id may be on different pages, or polls apart.</summary>
internal sealed class MachineCatalog(Store store)
{
    /// <summary>What is known of the machines in these messages, with what the messages say themselves.</summary>
    /// <param name="isTrial">Whether nothing is to be stored.</param>
    public Task<KnownMachines> MeetAsync(string feed, MachineKey key, IReadOnlyList<FeedMessage> messages, bool isTrial)
    {
        var known = new KnownMachines(key);
        var met = messages.SelectMany(MachinesIn).SelectMany(known.MarksOf).ToList();
        return store.WriteAsync(async transaction =>
        {
            var rows = await transaction.QueryAmongAsync<MarkRow>(
                "SELECT machine, feed, field, value FROM ingest_machines WHERE machine",
                met.Select(mark => mark.Machine).Distinct()
            );
            rows.FindAll(row => row.Feed == feed).ForEach(row => known.Add(new(row.Machine, row.Field, row.Value)));
            var added = met.FindAll(known.Add);
            await transaction.ExecuteManyAsync(
                """
                INSERT INTO ingest_machines (machine, feed, field, value) VALUES (@Machine, @Feed, @Field, @Value)
                ON CONFLICT DO NOTHING
                """,
                added.Where(_ => !isTrial).Select(mark => new MarkRow(mark.Machine, feed, mark.Field, mark.Value))
            );
            return known;
        });
    }

    private static IEnumerable<MachineHours> MachinesIn(FeedMessage message)
    {
        try
        {
            return SnapshotPage.Parse(message.Payload).Machines;
        }
        catch (InputException)
        {
            // Reading the message will say why.
            return [];
        }
    }

    private sealed record MarkRow(string Machine, string Feed, string Field, string Value);
}
