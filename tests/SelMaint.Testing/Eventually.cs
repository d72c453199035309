namespace SelMaint.Testing;

public static class Eventually
{
    // Only a guard against hanging: no test depends on how long anything takes.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public static async Task TrueAsync(string what, Func<Task<bool>> condition)
    {
        var deadline = DateTime.UtcNow + Patience;
        while (!await condition())
        {
            await Task.Delay(DateTime.UtcNow < deadline ? Pause : throw new TimeoutException($"Gave up waiting until {what}."));
        }
    }
}
