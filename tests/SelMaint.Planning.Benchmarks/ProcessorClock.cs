namespace SelMaint.Planning.Benchmarks;

/// <summary>
/// Runs by the processor time of the whole process, so that a time limit means the same on a busy machine.
/// </summary>
internal sealed class ProcessorClock : TimeProvider
{
    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Environment.CpuUsage.TotalTime.Ticks;
}
