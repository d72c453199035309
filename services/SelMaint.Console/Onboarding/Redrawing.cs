namespace SelMaint.Console.Onboarding;

/// <summary>Shows progress that is reported from another thread, and far too often to draw each time.</summary>
internal static class Redrawing
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(300);

    public static async Task UntilDoneAsync(Task work, Action redraw)
    {
        while (!work.IsCompleted)
        {
            redraw();
            await Task.WhenAny(work, Task.Delay(Interval));
        }

        await work;
    }
}
