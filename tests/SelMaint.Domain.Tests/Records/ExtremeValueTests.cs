using SelMaint.Domain.Assets;
using SelMaint.Domain.Curves;

namespace SelMaint.Domain.Tests.Records;

/// <summary>JSON holds no NaN and no infinity, so one anywhere would park a message or fail a route.</summary>
public sealed class ExtremeValueTests
{
    private static readonly double[] Amounts =
    [
        0,
        double.Epsilon,
        1e-300,
        1,
        500,
        1e9,
        1e18,
        1e19,
        1e155,
        double.MaxValue,
    ];

    private static readonly string[] Lifetimes =
    [
        """{"distribution":"weibull","shape":2.4,"scale":900}""",
        """{"distribution":"weibull","shape":0.5,"scale":900}""",
        """{"distribution":"weibull","shape":40,"scale":900}""",
        """{"distribution":"exponential","mean":900}""",
        """{"distribution":"lognormal","mu":6,"sigma":0.5}""",
        """{"distribution":"gamma","shape":3,"scale":300}""",
        """{"distribution":"jiang","beta":0.07,"gamma":450,"eta":9.5}""",
        """{"distribution":"sarhanApaloo","alpha":50,"beta":3,"gamma":0.14,"lambda":0.00007}""",
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 48)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_answer_and_message_can_be_written_whatever_finite_values_come(int seed)
    {
        var random = new Random(seed);
        var pump = $$"""{"lifetime":{{Lifetimes[seed % Lifetimes.Length]}},"limits":[{"id":"life","usage":1e6}]}""";
        var usage = (seed / Lifetimes.Length % 3) switch
        {
            0 => "{}",
            1 => """{"usage":{"unit":"km"}}""",
            _ => """{"usage":{"unit":"h","source":"calendar"}}""",
        };
        var start = new StartingState("a", Amount(), null, Factor(), Factor());
        var fleet = await Fleet.StartAsync(PumpDesign(usage, pump), Since(0, start), hour: 40);
        var origin = new AssetOrigin(fleet.Design, AssetId, fleet.Store.Record.Registered!);

        for (var hour = 1; hour <= 30; hour++)
        {
            var fact = FactAt(hour, Pumps[random.Next(2)]);
            await fleet.SendAsync((fact.Meter ?? fact.Value) is null ? [fact] : [fact, Confirmation(fact)]);
            var view = await fleet.ViewAsync();
            var curve = await CurveTracer.TraceAsync(
                fleet.Store,
                origin,
                0,
                view,
                TestContext.Current.CancellationToken
            );
            var assessment = RankedAssessment.Of(view, fleet.Clock).Assessment;
            Assert.InRange(ThroughJson(assessment).MissionReliability, 0, 1);
            Assert.All(ThroughJson(view).Components, each => Assert.InRange(each.CycleReliability, 0, 1));
            Assert.All(ThroughJson(curve).Points, point => Assert.InRange(point.CycleReliability, 0, 1));
        }

        var times = await fleet.OtherTimesAsync();
        var (projected, _) = await times.ProjectAsync(new PlanRequest(At(1e5), Amount()));
        Assert.Equal(4, ThroughJson(projected.Problem).Components.Count);

        double Amount() => Amounts[random.Next(Amounts.Length)];

        double Factor() => Math.Max(double.Epsilon, Amount());

        Fact FactAt(int hour, string id) =>
            random.Next(9) switch
            {
                0 or 1 => Meter(hour, Amount()),
                2 => MeterReplaced(hour, random.Next(2) * Amount(), Amount()),
                3 => Vibration(hour, id, random.Next(2) == 0 ? Amount() : -Amount()),
                4 => Failure(hour, id),
                5 => Maintenance(hour, id, "service"),
                6 => Maintenance(hour, id, "replace") with
                {
                    Serial = "P",
                    State = new(Amount(), Factor(), int.MaxValue),
                },
                _ => MissionEnds(hour),
            };
    }
}
