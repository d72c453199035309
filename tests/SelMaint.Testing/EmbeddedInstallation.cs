using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace SelMaint.Testing;

/// <summary><c>selmaint serve</c> in one process. It keeps its port across restarts.</summary>
public sealed partial class EmbeddedInstallation : Installation
{
    private readonly ConcurrentQueue<string> log = new();
    private readonly HeldPort port = new();
    private Process? process;
    private Api? api;

    public override Api Api => api ?? throw new InvalidOperationException("It has not been started.");

    public override IReadOnlyList<string> StoreFlags => ["--data", Folder];

    public override IEnumerable<int> ProcessIds => [process!.Id];

    public override string Log => string.Join('\n', log);

    public override async Task StartAsync()
    {
        if (process is not null)
        {
            return;
        }

        var ready = new TaskCompletionSource<Uri>(TaskCreationOptions.RunContinuationsAsynchronously);
        process = Shell.Start(
            "dotnet",
            [Shell.SelmaintDll, "serve", .. StoreFlags, "--urls", $"http://127.0.0.1:{port.Number}"],
            Variables
        );
        process.ErrorDataReceived += (_, line) =>
        {
            log.Enqueue(line.Data ?? "");
            if (line.Data is null)
            {
                ready.TrySetException(new InvalidOperationException($"The server ended:\n{Log}"));
            }
            else if (ReadyLine().Match(line.Data) is { Success: true } match)
            {
                ready.TrySetResult(new Uri(match.Groups[1].Value));
            }
        };
        process.BeginErrorReadLine();
        var url = await ready.Task.WaitAsync(TimeSpan.FromMinutes(3));
        api ??= new Api(url);
    }

    public override Task StopAsync() => EndAsync(running => Shell.SignalAsync(running.Id, "TERM"));

    /// <summary>At once, so that a test can choose the moment.</summary>
    public Task KillAsync() =>
        EndAsync(running =>
        {
            running.Kill();
            return Task.CompletedTask;
        });

    protected override async Task RemoveAsync()
    {
        await KillAsync();
        api?.Dispose();
        port.Dispose();
    }

    [GeneratedRegex(@"ready at (http://[\d.:]+)")]
    private static partial Regex ReadyLine();

    private async Task EndAsync(Func<Process, Task> end)
    {
        using var ending = process;
        process = null;
        if (ending is { HasExited: false })
        {
            await end(ending);
            await ending.WaitForExitAsync();
        }
    }
}
