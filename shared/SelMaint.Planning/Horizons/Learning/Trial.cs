using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;
using SelMaint.Planning.Simulation;

namespace SelMaint.Planning.Horizons;

/// <summary>What one run came to. All but the states and the steps are per mission.</summary>
internal sealed class RunRecord
{
    /// <summary>With the expected cost of failed missions.</summary>
    public double Cost { get; set; }

    public double Hazard { get; set; }

    public double Load { get; set; }

    public double Visits { get; set; }

    public double WithoutPlan { get; set; }

    /// <summary>Of each component, if they were asked for.</summary>
    public double[] Importances { get; init; } = [];

    /// <summary>At the break after the last mission.</summary>
    public required Part[] End { get; init; }

    public long Steps { get; set; }
}

/// <summary>
/// Follows a policy through simulated breaks and missions. Each mission runs its full length, and is charged its
/// expected cost of failure. Trials with one seed meet the same luck, whatever their policies.
/// </summary>
/// <param name="Missions">In each run.</param>
internal sealed record Trial(DesignModel Design, int Missions, int Seed, CancellationToken Cancellation)
{
    // An asset that has had no plan for so many breaks is lost, and says nothing more of the policy. A run without an
    // end goes on from its start.
    private const int BreaksUntilLost = 12;

    public NoiseControl? Control { get; init; }

    /// <summary>How many missions follow the first. Unless that is endless, it falls by one with each.</summary>
    public int Later { get; init; } = Layers.Endless;

    /// <summary>Whether the first break is over, so that the runs begin with its mission and count neither.</summary>
    public bool StartsAtOutset { get; init; }

    /// <summary>Whether a run without an end answers for the wear that it leaves.</summary>
    public bool CountsWear { get; init; } = true;

    public bool WeighsComponents { get; init; }

    /// <summary>A run from each state.</summary>
    public RunRecord[] Run(IPolicy policy, IReadOnlyList<Part[]> starts) =>
        InParallel.OnTwoThreads(starts.Count, run =>
            Design.WithChoice(choice => Run(policy, choice, starts[run], run))
        );

    /// <summary>Makes the picks for a simulated break. False if they are only the best that could be done.</summary>
    public static bool Decide(IPolicy policy, BreakChoice choice, Part[] parts, int later)
    {
        choice.Open(parts);
        if (policy.Choose(choice, later))
        {
            return true;
        }

        choice.Open(parts, meetsAlerts: false);
        if (HasAlerts(choice.Design, parts) && policy.Choose(choice, later))
        {
            return true;
        }

        choice.Search.PickMostReliable();
        return false;
    }

    private static bool HasAlerts(DesignModel design, Part[] parts) =>
        parts.Where((part, component) => design.TypeAt[component].AlertOf(part) is not null).Any();

    private RunRecord Run(IPolicy policy, BreakChoice choice, Part[] start, int run)
    {
        Part[] parts = [.. start];
        var record = new RunRecord { End = parts, Importances = new double[WeighsComponents ? parts.Length : 0] };
        var spent = choice.Effort.Spent;
        var isEndless = Later == Layers.Endless;
        var withoutPlan = 0;
        for (var mission = 0; mission < Missions; mission++)
        {
            Cancellation.ThrowIfCancellationRequested();
            var later = isEndless ? Later : Later - mission;
            if (mission > 0 || !StartsAtOutset)
            {
                withoutPlan = Decide(policy, choice, parts, later) ? 0 : withoutPlan + 1;
                Count(record, choice, withoutPlan > 0);
                for (var component = 0; component < parts.Length; component++)
                {
                    parts[component] = choice.Picked(component).After;
                }
            }

            var luck = RunMission(parts, new RandomDraws(Seed, run, mission));
            record.Cost -= later > 0 ? luck / Missions : 0;
            choice.Effort.Spend(4 * parts.Length);
            if (isEndless && withoutPlan == BreaksUntilLost)
            {
                start.CopyTo(parts, 0);
                withoutPlan = 0;
            }
        }

        record.Cost +=
            isEndless && CountsWear && Control is { } control
                ? (control.WearOf(parts) - control.WearOf(start)) / Missions
                : 0;
        record.Steps = choice.Effort.Spent - spent;
        return record;
    }

    private void Count(RunRecord record, BreakChoice choice, bool isWithoutPlan)
    {
        var share = 1.0 / Missions;
        var cost = choice.Cost() is var full && double.IsFinite(full) ? full : Design.Room.LeastVisit + choice.Price;
        record.Cost += share * (cost + (Design.FailureCost * choice.Risk));
        record.Hazard += share * Math.Min(choice.Hazard, StageHazards.Down);
        record.Load += share * choice.Load;
        record.Visits += choice.HasWork() ? share : 0;
        record.WithoutPlan += isWithoutPlan ? share : 0;
        for (var stage = 0; WeighsComponents && stage < choice.Stages.Members.Length; stage++)
        {
            choice.Stages.Weigh(stage);
        }

        for (var component = 0; component < record.Importances.Length; component++)
        {
            record.Importances[component] += share * Math.Min(1, choice.Stages.Importances[component]);
        }
    }

    /// <returns>What the failures took beyond their expectation.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RunMission(Part[] parts, RandomDraws draws)
    {
        var mission = Design.Mission;
        var length = mission.IsFixed ? mission.Mean : draws.Length(Design.Problem.Mission.Duration);
        var stretch = length / mission.Mean;
        var luck = 0.0;
        for (var component = 0; component < parts.Length; component++)
        {
            ref var part = ref parts[component];
            var type = Design.TypeAt[component];
            var share = 0.0;
            if (part.Working)
            {
                var hazard = stretch * type.Hazard(part);
                var fails = Precision.Failure(hazard);
                var drawn = draws.Luck(component);
                part.Working = drawn >= fails;
                share = part.Working ? 1 : drawn / fails;
                part.CycleHazard += share * hazard;
                luck += ((part.Working ? 0 : 1) - fails) * (Control?.LossByFailure(component, part.Age) ?? 0);
            }

            type.Run(ref part, share * length, mission.Days);
        }

        return luck;
    }
}
