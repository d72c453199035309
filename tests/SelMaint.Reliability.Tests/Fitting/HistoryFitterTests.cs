using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;
using static SelMaint.Reliability.Fitting.Histories.HistoryEvent;

namespace SelMaint.Reliability.Tests.Fitting;

public class HistoryFitterTests
{
    private static readonly FitOptions Weibull = CoverageStudy.Only(LifetimeFamily.Weibull) with
    {
        KnownEffects = new Dictionary<string, MaintenanceEffect>
        {
            ["replace"] = new() { Renews = true },
            ["patch"] = new(),
        },
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(AgeReduction.Age)]
    [InlineData(AgeReduction.AgeSinceLastMaintenance)]
    public void Recovers_each_action_s_effect_and_the_kind_of_reduction(AgeReduction reduces)
    {
        var histories = Simulated.Repairs(
            300,
            new Random(1),
            reduces == AgeReduction.Age,
            repair: (0.7, 1.15),
            serviceAgeFactor: 0.25
        );
        var best = HistoryFitter.Fit(histories, Weibull, Token).Fits[0];
        var repair = best.Actions[0];
        var service = best.Actions[1];
        Assert.Equal(("repair", "service", reduces), (repair.Action, service.Action, repair.Effect.Reduces));
        Assert.Equal(Simulated.Shape, best.Parameters["shape"].Value, 0.2);
        Assert.InRange(0.7, repair.AgeFactor!.Lower!.Value, repair.AgeFactor.Upper!.Value);
        Assert.InRange(repair.AgeFactor.Lower.Value, service.AgeFactor!.Upper!.Value, 1);
        Assert.Equal(1.15, repair.Effect.HazardFactorIn(1), 0.05);
        Assert.Equal(0.25, service.Effect.AgeFactorIn(1), 0.1);
        Assert.InRange(best.Distance, 0, 0.04);
    }

    [Fact]
    public void An_age_factor_on_its_limit_is_a_sound_fit_with_an_interval()
    {
        // Repairs that add age look like minimal ones at best.
        var histories = Simulated.Repairs(15, new Random(2), reducesWholeAge: true, repair: (1.6, 1));
        var fit = HistoryFitter
            .Fit(histories, Weibull with { Reductions = [AgeReduction.Age] }, Token)
            .Fits.Single(each => each.Actions[0].HazardFactor is null);
        var ageFactor = fit.Actions[0].AgeFactor!;
        Assert.False(fit.IsDegenerate);
        Assert.Equal((1, 1), (ageFactor.Value, ageFactor.Upper));
        Assert.InRange(ageFactor.Lower!.Value, 0.5, 0.9999);
    }

    [Fact]
    public void The_likelihood_is_the_hazard_that_the_fleet_would_gather()
    {
        var random = new Random(4);
        string[] actions = ["service", "replace", "patch"];
        var histories = Simulated
            .Sensed(120, random)
            .Chunk(4)
            .Select(lives => new History([
                .. lives.SelectMany(life =>
                    life.Events.Concat([
                        Sample("heat", 200 * random.NextDouble()),
                        Run(life.Events[^1] == Failure ? 7 : 0),
                        Maintain(actions[random.Next(3)]),
                        Run(3),
                    ])
                ),
            ])
            {
                Start = new ComponentState { Age = 20 * random.NextDouble(), HazardFactor = 1.2 },
            })
            .ToList();
        var fits = HistoryFitter.Fit(histories, Weibull with { Sensors = ["heat"] }, Token).Fits;
        Assert.Equal(4, fits.Count);
        Assert.All(fits, fit => Assert.Equal(histories.Sum(history => Replay(history, fit)), fit.LogLikelihood, 1e-7));
    }

    [Fact]
    public void Sensor_weights_are_indifferent_to_the_sensor_s_unit_and_idle_sensors_are_named()
    {
        var histories = Simulated.Sensed(400, new Random(5));
        var rescaled = histories.ConvertAll(history => new History([
            Sample("stuck", 5),
            .. history.Events.Select(step => step.Name == "heat" ? Sample("heat", 1e9 + (1e4 * step.Value)) : step),
        ]));
        var plain = HistoryFitter.Fit(histories, Weibull with { Sensors = ["heat"] }, Token).Fits[0].Sensors.Single();
        var report = HistoryFitter.Fit(rescaled, Weibull with { Sensors = ["stuck", "heat"] }, Token);
        Assert.Equal(Simulated.Coefficient, plain.Coefficient.Value, 0.015);
        Assert.Equal(plain.Coefficient.Value, 1e4 * report.Fits[0].Sensors.Single().Coefficient.Value, 1e-7);
        Assert.Contains(report.Warnings, warning => warning.Contains("never change: stuck"));
    }

    [Fact]
    public void Histories_of_replacements_alone_are_lives()
    {
        History[] histories =
        [
            new([
                Run(10),
                Run(20),
                Failure,
                Run(500),
                Maintain("replace"),
                Run(45),
                Maintain("replace"),
                Run(12),
                Failure,
                Maintain("repair"),
            ]),
            new([Run(8), Failure, Maintain("replace"), Failure]) { Start = new ComponentState { Age = 30 } },
        ];
        var report = HistoryFitter.Fit(histories, Weibull, Token);
        var lives = LifeFitter.Fit(
            [LifeRecord.Failed(30), LifeRecord.Survived(45), LifeRecord.Failed(12), LifeRecord.Failed(38, entry: 30)],
            Weibull,
            Token
        );
        Assert.Equal((WeibullLifetime)lives.Fits[0].Lifetime, report.Fits[0].Lifetime);
        Assert.Contains(report.Warnings, warning => warning.Contains("effect is unknown: repair"));
        Assert.Contains(report.Warnings, warning => warning.Contains("Left out 1 failure with no usage"));
    }

    [Fact]
    public void A_fit_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            HistoryFitter.Fit(Simulated.Sensed(5, new Random(1)), null, new CancellationToken(true))
        );

    // The fleet's rules, step by step.
    private static double Replay(History history, FittedModel fit)
    {
        var state = history.Start;
        var logRate = 0.0;
        var total = 0.0;
        foreach (var step in history.Events)
        {
            if (step is { Kind: HistoryEventKind.Run, Value: > 0 } && state.Working)
            {
                var factor = state.HazardFactor * state.ConditionFactor;
                total -= factor * fit.Lifetime.HazardOver(state.Age, step.Value);
                logRate = Math.Log(factor) + fit.Lifetime.LogHazardRate(state.Age + step.Value);
                state = state with { Age = state.Age + step.Value };
            }

            total += step == Failure ? logRate : 0;
            state = step.Kind switch
            {
                HistoryEventKind.Sample when step.Name == "heat" => state with
                {
                    ConditionFactor = Math.Exp(
                        fit.Sensors[0].Coefficient.Value * (step.Value - fit.Sensors[0].Baseline)
                    ),
                },
                HistoryEventKind.Failure => state with { Working = false },
                HistoryEventKind.Maintenance => (
                    Weibull.KnownEffects.GetValueOrDefault(step.Name) ?? fit.Actions.Single().Effect
                ).Apply(state),
                _ => state,
            };
        }

        return total;
    }
}
