using Microsoft.Extensions.Time.Testing;

namespace SelMaint.Faults.Tests.InProcess;

/// <summary>A fake clock on which a wait takes no time: the clock skips to its end.</summary>
internal sealed class SkippingClock(DateTimeOffset start) : FakeTimeProvider(start)
{
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        Advance(dueTime);
        return timer;
    }
}
