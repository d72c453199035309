using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Fitting.Lives;

namespace SelMaint.Onboarding.Drafting;

/// <summary>What some components of one name went through, from the first renewal of each.</summary>
internal sealed class ObservedLives
{
    public List<LifeRecord> Lives { get; } = [];

    /// <summary>The same with their samples. Kept only where there are any.</summary>
    public List<History> Histories { get; } = [];

    public int PlannedRenewals { get; private set; }

    public int FailuresRenewed { get; private set; }

    public int FailuresRepaired { get; private set; }

    /// <summary>With no usage since the work before, which no hazard can account for.</summary>
    public int FailuresWhenNew { get; private set; }

    public int Failures => Lives.Count(life => life.IsFailure);

    public double Usage => Lives.Sum(life => life.Lower - life.Entry);

    public static ObservedLives Pooled(IEnumerable<ObservedLives> all)
    {
        var pooled = new ObservedLives();
        foreach (var each in all)
        {
            pooled.Lives.AddRange(each.Lives);
            pooled.Histories.AddRange(each.Histories);
        }

        return pooled;
    }

    // After a repair the same life goes on, and is observed again from the age that it had reached.
    public void Add(History fromNew)
    {
        var age = 0.0;
        var entry = 0.0;
        var isFailed = false;
        foreach (var step in fromNew.Events)
        {
            switch (step.Kind)
            {
                case HistoryEventKind.Run:
                    age += step.Value;
                    break;
                case HistoryEventKind.Failure:
                    FailuresWhenNew += age > entry ? 0 : 1;
                    Lives.AddRange(age > entry ? [LifeRecord.Failed(age, entry)] : []);
                    entry = age;
                    isFailed = true;
                    break;
                case HistoryEventKind.Maintenance when step.Name == FleetRecord.Replace:
                    PlannedRenewals += isFailed ? 0 : 1;
                    FailuresRenewed += isFailed ? 1 : 0;
                    AddSurvival();
                    age = 0;
                    entry = 0;
                    isFailed = false;
                    break;
                case HistoryEventKind.Maintenance:
                    FailuresRepaired += isFailed ? 1 : 0;
                    isFailed = false;
                    break;
            }
        }

        AddSurvival();
        if (fromNew.Events.Any(step => step.Kind == HistoryEventKind.Sample))
        {
            Histories.Add(fromNew);
        }

        void AddSurvival() => Lives.AddRange(age > entry ? [LifeRecord.Survived(age, entry)] : []);
    }
}
