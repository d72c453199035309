using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Reporting;

/// <summary>The hard limits that fall due in a problem's mission, as a diagnosis tells of them.</summary>
internal sealed class DueLimits
{
    // These keep the diagnosis short enough to read.
    private const int MostListed = 50;
    private const int MostDescribed = 3;

    private readonly Problem problem;
    private readonly HardLimits limits;
    private readonly List<Leeway> leeways;

    public DueLimits(Problem problem)
    {
        this.problem = problem;
        limits = new HardLimits(problem.Mission);
        leeways =
        [
            .. problem
                .Components.Select(LeewayOf)
                .Where(leeway => leeway.Due.Length > 0)
                .OrderBy(HasAction)
                .ThenBy(leeway => leeway.MayBeLeftAlone),
        ];
    }

    public bool Any => leeways.Count > 0;

    /// <summary>The values of the mission's days, rising, up to which one more limit in days is kept.</summary>
    public double[] RoomsInDays() =>
        [
            .. leeways
                .SelectMany(leeway => leeway.Due.Where(limit => limit.Days is not null), Figures)
                .SelectMany(due => new[] { due.Allowed - due.Used, due.Allowed })
                .Where(room => room >= 0 && room < problem.Mission.Days)
                .Distinct()
                .Order(),
        ];

    /// <summary>Null unless some component can neither be left alone nor be given an action.</summary>
    public Diagnosis? OfStuckComponents()
    {
        var stuck = leeways.FindAll(leeway => !leeway.MayBeLeftAlone && !HasAction(leeway));
        if (stuck is not [var first, ..])
        {
            return null;
        }

        var unbound = LeewayOf(first.Component with { Allow = null });
        var allowBinds = unbound.MayBeLeftAlone || HasAction(unbound);
        var cause =
            !first.MissionFitsAfterReset ? "the mission is longer than the whole limit"
            : allowBinds ? "its allow rules out every action that would keep it within them"
            : "no one action that applies to it resets all that is due";
        var diagnosis = new Diagnosis(
            allowBinds ? [Limit.Allow, Limit.HardLimit] : [Limit.HardLimit],
            $"Component {first.Component.Id} cannot keep to its hard limits: {cause}."
        );
        return Naming(stuck, diagnosis);
    }

    /// <summary>The diagnosis with the limits that are to blame, or whose work takes up what is short.</summary>
    public Diagnosis AddedTo(Diagnosis diagnosis)
    {
        if (diagnosis.Binding.Contains(Limit.HardLimit))
        {
            return Naming(leeways, diagnosis);
        }

        var isShort = diagnosis.Binding.Any(limit => limit is Limit.Budget or Limit.Break);
        return isShort ? Naming(leeways.FindAll(leeway => leeway.MustBeReset), diagnosis) : diagnosis;
    }

    private static string Described(DueLimit due)
    {
        var unit = due.Unit is null ? "" : $" {due.Unit}";
        return $"Component {due.Component} has used {due.Used:G12} of the {due.Allowed:G12}{unit} that its limit "
            + $"\"{due.Limit}\" allows, and the mission takes up to {due.Mission:G12}{unit}.";
    }

    private Diagnosis Naming(List<Leeway> named, Diagnosis diagnosis)
    {
        if (named.Count == 0)
        {
            return diagnosis;
        }

        DueLimit[] listed = [.. named.SelectMany(leeway => leeway.Due, Figures).Take(MostListed)];
        var others = named.Sum(leeway => leeway.Due.Length) - MostDescribed;
        var described = string.Join(' ', listed.Take(MostDescribed).Select(Described));
        var rest = others > 0 ? $" Other limits that are due: {others:N0}." : "";
        return diagnosis with { Summary = $"{diagnosis.Summary} {described}{rest}", Limits = listed };
    }

    private DueLimit Figures(Leeway leeway, HardLimit limit) =>
        new(
            leeway.Component.Id,
            limit.Id,
            limit.UsedBy(leeway.Component),
            HardLimits.AllowedBy(limit),
            limits.TakenFrom(limit)
        )
        {
            Unit = limit.Days is null ? problem.Usage?.Unit : "days",
        };

    private Leeway LeewayOf(Component component) => limits.LeewayOf(component, problem.Types[component.Type]);

    private bool HasAction(Leeway leeway) => problem.Types[leeway.Component.Type].Actions.Any(leeway.Permits);
}
