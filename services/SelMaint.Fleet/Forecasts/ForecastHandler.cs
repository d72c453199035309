using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Messages;
using SelMaint.Domain.Forecasts;
using SelMaint.Fleet.Assets;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Http;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Forecasts;

/// <summary>
/// Does a forecast's work. It writes nothing until the end, so after a crash the message comes again and the work
/// starts over.
/// </summary>
internal sealed class ForecastHandler(ForecastBook forecasts, AssetReader reader, Store store, TimeProvider clock)
    : IHandler<ForecastRequested>
{
    private const int AssetsAtOnce = 4;

    // Well within the half hour for which RabbitMQ lets a consumer hold a message.
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(15);

    public async Task HandleAsync(IncomingMessage<ForecastRequested> incoming, CancellationToken cancellation)
    {
        if (await forecasts.FindAsync(incoming.Message.Forecast) is { Status: ForecastStatus.Running } forecast)
        {
            var finished = await WorkAsync(forecast, cancellation);
            await incoming.CommitAsync(transaction => ForecastBook.FinishAsync(transaction, finished));
        }
    }

    private async Task<Forecast> WorkAsync(Forecast forecast, CancellationToken stopping)
    {
        using var overdue = new CancellationTokenSource(TimeLimit, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(overdue.Token, stopping);
        try
        {
            var start = clock.GetUtcNow();
            var fleet = await ReadFleetAsync(forecast.Request.Design, either.Token);
            return await OwnThread.RunAsync(() => forecast.Finish(fleet, start, either.Token), either.Token);
        }
        catch (InputException refused)
        {
            return forecast.Fail(refused.Message);
        }
        catch (OperationCanceledException) when (overdue.IsCancellationRequested)
        {
            return forecast.Fail(
                $"The work took more than {TimeLimit.TotalMinutes} minutes. Ask for fewer months, or one design."
            );
        }
    }

    private async Task<List<AssetInUse>> ReadFleetAsync(string? design, CancellationToken cancellation)
    {
        var rows = await store.QueryAsync<AssetRow>(
            $"""
            SELECT id, (SELECT MAX(ended_at) FROM fleet_missions WHERE asset = id) AS last_break FROM fleet_assets
            WHERE retired_at IS NULL AND {(design is null ? "design IS NOT NULL" : "design = @design")} ORDER BY id
            """,
            new { design }
        );
        var fleet = new AssetInUse?[rows.Count];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = AssetsAtOnce, CancellationToken = cancellation };
        await Parallel.ForAsync(0, rows.Count, parallel, async (index, _) =>
            fleet[index] = await ReadAsync(rows[index])
        );
        return [.. fleet.OfType<AssetInUse>()];
    }

    private async Task<AssetInUse?> ReadAsync(AssetRow row)
    {
        try
        {
            return await (await reader.OtherTimesAsync(row.Id)).InUseAsync(row.LastBreak);
        }
        catch (RefusedException)
        {
            // It has been removed since the list was read.
            return null;
        }
    }

    private sealed record AssetRow(string Id, DateTimeOffset? LastBreak);
}
