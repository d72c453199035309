using Microsoft.AspNetCore.Components;
using SelMaint.Contracts.Api.Client;

namespace SelMaint.Console.Site;

/// <summary>
/// A page or panel that asks the API again every few seconds. When that fails it keeps what it has, and says how old
/// that is.
/// </summary>
public abstract class LiveView : ComponentBase, IDisposable
{
    // A view of something large asks less often, so that it takes at most about a fifth of the server's time.
    private const int PausePerLoad = 4;

    // Soon enough for a screen on the wall, with few requests for each open page.
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource closed = new();
    private Task loading = Task.CompletedTask;

    internal DateTimeOffset? LoadedAt { get; private set; }

    internal string? LoadError { get; private set; }

    [Inject]
    private protected ApiClient Api { get; private set; } = null!;

    [Inject]
    private protected TimeProvider Clock { get; private set; } = null!;

    public void Dispose()
    {
        closed.Cancel();
        closed.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Loads after any load that is under way, so that an older answer never replaces a newer one.</summary>
    protected Task RefreshAsync()
    {
        loading = LoadAfterAsync(loading);
        return loading;
    }

    protected abstract Task LoadAsync();

    /// <summary>
    /// Waits for every part, and gives each different reason for failing in the parts' order, whichever came first.
    /// </summary>
    protected static async Task LoadAllAsync(params IEnumerable<Task> parts)
    {
        var failures = new List<ApiException>();
        foreach (var part in parts.ToList())
        {
            try
            {
                await part;
            }
            catch (ApiException failure)
            {
                failures.Add(failure);
            }
        }

        if (failures is [var first, ..])
        {
            throw new ApiException(
                first.Status,
                string.Join(' ', failures.Select(failure => failure.Message).Distinct())
            );
        }
    }

    /// <summary>A part for <see cref="LoadAllAsync"/>.</summary>
    protected static async Task ReadAsync<T>(Task<T> answer, Action<T> keep)
    {
        ArgumentNullException.ThrowIfNull(keep);
        keep(await answer);
    }

    protected override Task OnInitializedAsync() => RefreshAsync();

    protected override void OnAfterRender(bool firstRender)
    {
        if (firstRender)
        {
            _ = KeepFreshAsync(closed.Token);
        }
    }

    private async Task KeepFreshAsync(CancellationToken closing)
    {
        try
        {
            var took = TimeSpan.Zero;
            while (true)
            {
                await Task.Delay(ShortestPause + (LoadError is null ? PausePerLoad * took : TimeSpan.Zero), closing);
                var start = Clock.GetTimestamp();
                await RefreshAsync();
                took = Clock.GetElapsedTime(start);
                StateHasChanged();
            }
        }
        catch (Exception error) when (!closing.IsCancellationRequested)
        {
            // A page that has stopped must not go on looking live.
            await DispatchExceptionAsync(error);
        }
    }

    private async Task LoadAfterAsync(Task earlier)
    {
        await earlier;
        try
        {
            await LoadAsync();
            LoadedAt = Clock.GetUtcNow();
            LoadError = null;
        }
        catch (ApiException failure)
        {
            LoadError = failure.Message.Replace(" Send the request again.", "", StringComparison.Ordinal);
        }
    }
}
