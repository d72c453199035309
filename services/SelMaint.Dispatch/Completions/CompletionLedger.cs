using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Orders;
using SelMaint.Platform;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Completions;

/// <summary>
/// Turns reports into facts, once for each component and occasion. The caller holds the asset's lock.
/// </summary>
internal sealed class CompletionLedger(DeliveryQueue queue)
{
    private const string WorkDone = "selmaint.work.done";

    // At one instant maintenance applies before a mission's end, where it would change the very plan that it answers.
    private static readonly TimeSpan JustAfter = TimeSpan.FromSeconds(1);

    public static Task<Page<Completion>> ListAsync(Store store, string? asset, PageRequest page) =>
        new Listing("dispatch_completions", "completion", "time#", "occasion", "component")
            .WhereEquals("asset", asset)
            .Descending()
            .ReadJsonAsync<Completion>(store, page);

    /// <summary>
    /// Those worked on since the occasion arose, for whatever reason: an alert, or the same break before its time was
    /// corrected.
    /// </summary>
    public static async Task<HashSet<string>> ComponentsDoneAsync(Transaction transaction, Occasion occasion) =>
        [
            .. await transaction.QueryAsync<string>(
                "SELECT component FROM dispatch_completions WHERE asset = @Asset AND time > @since",
                new { occasion.Asset, since = occasion.Since.UtcTicks }
            ),
        ];

    /// <returns>The report that counts: this one, or the one that came first.</returns>
    public async Task<Completion> RecordAsync(Transaction transaction, Occasion occasion, Completion report)
    {
        var key = new
        {
            occasion = occasion.Id,
            report.Component,
            report.Asset,
        };
        if (
            await transaction.FirstOrDefaultAsync<string>(
                "SELECT completion FROM dispatch_completions WHERE occasion = @occasion AND component = @Component",
                key
            ) is
            { } earlier
        )
        {
            return Stored.Parse<Completion>(earlier);
        }

        var done = report.Time > occasion.Since ? report : report with { Time = occasion.Since + JustAfter };
        await transaction.ExecuteAsync(
            """
            INSERT INTO dispatch_completions (occasion, component, asset, time, completion)
            VALUES (@occasion, @Component, @Asset, @time, @json)
            """,
            new
            {
                key.occasion,
                done.Component,
                done.Asset,
                time = done.Time.UtcTicks,
                json = Stored.Json(done),
            }
        );
        var fact = new Fact(done.Asset, done.Time, FactKind.Maintenance)
        {
            Component = done.Component,
            Action = done.Action,
            Meter = done.Meter,
        };
        transaction.Publish(new FactsReceived(done.ReportedBy, [fact]));

        // A system that still shows this work as open is told, so that nobody does it a second time.
        foreach (
            var subscription in await transaction.QueryAsync<string>(
                """
                SELECT DISTINCT subscription FROM dispatch_tasks
                WHERE asset = @Asset AND component = @Component AND status IN ('Unsent', 'Open')
                """,
                key
            )
        )
        {
            await queue.AddAsync(
                transaction,
                Delivery.For(
                    subscription,
                    StableId.Of("done", occasion.Id, done.Component),
                    done.Asset,
                    WorkDone,
                    done.Subject
                )
            );
        }

        return done;
    }
}
