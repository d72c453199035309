using SelMaint.Domain.Components;

namespace SelMaint.Domain.Tests.Assets;

public sealed class ComponentCallTests
{
    [Fact]
    public void A_segment_gives_the_same_result_after_crossing_to_another_process()
    {
        var at = new TimelinePoint(0, At(1), 500, 500);
        ComponentFact[] facts =
        [
            new SensorReading(At(1), "a", "vibration", 3),
            new ComponentFailure(At(1), "a"),
            new MaintenanceDone(At(1), "a", "repair"),
        ];
        var events = facts.Select((fact, index) => new ComponentEvent(at with { Step = index + 1 }, fact));
        var segment = new ComponentSegment([at], [.. events], []) { Buffered = [new(100, 0, 2.5)], EndUsage = 500 };

        Assert.Contains("\"action\":\"repair\"", ResultOf(segment));
        Assert.Equal(ResultOf(segment), ResultOf(ThroughJson(segment)));

        static string ResultOf(ComponentSegment segment) =>
            Json(ComponentRules.Apply(new(new(), 0), PumpDesign().Types["pump"], segment));
    }
}
