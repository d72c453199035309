using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>
/// Tasks that take their stated time. A random break is then as good as a fixed one of the length reached with the
/// confidence.
/// </summary>
internal sealed class KnownTaskTimes(MaintenanceBreak maintenanceBreak, int components)
    : BreakConstraints(maintenanceBreak, components)
{
    private readonly bool isRandom = maintenanceBreak.Duration is not (null or FixedDuration);

    public override double LongestTask { get; } =
        maintenanceBreak.Duration switch
        {
            null => double.PositiveInfinity,
            FixedDuration limit => limit.Value + (maintenanceBreak.Extension?.Max ?? 0),
            var random => new DurationDistribution(random).ReachedWith(maintenanceBreak.Confidence ?? 1),
        };

    public override double Load(double duration) => IsSimultaneous ? 0 : duration;

    public override double LoadCap(int people, double step) => people * LongestTask;

    public override Staffing Staff(double[] durations) => Staff(durations.Max(), IsSimultaneous ? 0 : durations.Sum());

    public Staffing Staff(double longest, double load)
    {
        var fewest = Math.Max(FewestPeople, PeopleFor(load, LongestTask));
        if (fewest > MostPeople)
        {
            return default;
        }

        // The cost is convex in the crew, so it is least at the end of the overrun, or where one more person no longer
        // pays.
        var enough = Math.Clamp(PeopleFor(load, Math.Max(longest, PaidAfter)), fewest, MostPeople);
        var balance = CostPerOverrun == 0 ? 0 : Math.Min(Math.Sqrt(CostPerOverrun * load / CostPerPerson), enough);
        var best = With(fewest);
        foreach (var people in (ReadOnlySpan<double>)[balance - 1, balance, balance + 1])
        {
            var other = With(double.IsNaN(people) ? fewest : Math.Clamp((int)people, fewest, enough));
            best = other.Cost < best.Cost * (1 - Precision.Rounding) ? other : best;
        }

        return best;

        Staffing With(int people)
        {
            var finish = Math.Max(longest, load / people);
            var overrun = finish > PaidAfter * (1 + Precision.Rounding) ? finish - PaidAfter : 0;
            return new(
                people,
                (CostPerPerson * people) + (CostPerOverrun * overrun),
                isRandom ? finish : Math.Max(finish, PaidAfter)
            );
        }
    }

    private static int PeopleFor(double load, double time) =>
        load == 0 ? 1 : (int)Math.Clamp(Math.Ceiling(load / (time * (1 + (2 * Precision.Rounding)))), 1, int.MaxValue);
}
