using System.Diagnostics;

namespace SelMaint.Testing;

public static class Eventually
{
    // Only a guard against hanging: no test depends on how long anything takes.
    private static readonly TimeSpan WaitLimit = TimeSpan.FromMinutes(2);

    public static async Task TrueAsync(string what, Func<Task<bool>> condition)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            if (waited.Elapsed > WaitLimit)
            {
                throw new TimeoutException($"Gave up waiting until {what}.");
            }

            // A short wait ends promptly, and a long one leaves the cores to what it waits for.
            await Task.Delay((int)Math.Clamp(waited.ElapsedMilliseconds / 8, 25, 250));
        }
    }
}
