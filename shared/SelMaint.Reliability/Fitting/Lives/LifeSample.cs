namespace SelMaint.Reliability.Fitting.Lives;

/// <summary>Lives sorted by kind and age, with equal neighbours merged.</summary>
internal sealed class LifeSample
{
    // The fewest bins at a resolution of 1: enough to keep the shape of a distribution, and few enough for many starts.
    private const int BinsPerResolution = 24;

    private LifeSample(LifeRecord[] failures, LifeRecord[] survivors, LifeRecord[] intervals)
    {
        Failures = failures;
        Survivors = survivors;
        Intervals = intervals;
        foreach (var lives in (LifeRecord[][])[failures, survivors, intervals])
        {
            foreach (ref readonly var life in lives.AsSpan())
            {
                var end = life.IsFailure ? life.Upper : life.Lower;
                Lives += life.Count;
                FailureCount += life.IsFailure ? life.Count : 0;
                Exposure += life.Count * ((life.Lower / 2) + (end / 2) - life.Entry);
                Oldest = Math.Max(Oldest, life.Lower);
                LastAge = Math.Max(LastAge, end);
                FirstFailure = Math.Min(FirstFailure, life.Upper);
            }
        }

        ExactFailureCount = FailureCount - intervals.Sum(life => life.Count);
    }

    /// <summary>Failures at a known age.</summary>
    public LifeRecord[] Failures { get; }

    public LifeRecord[] Survivors { get; }

    /// <summary>Failures known only to lie between two ages.</summary>
    public LifeRecord[] Intervals { get; }

    public int Size => Failures.Length + Survivors.Length + Intervals.Length;

    public long Lives { get; }

    public long FailureCount { get; }

    public long ExactFailureCount { get; }

    /// <summary>The usage that was observed in all, roughly.</summary>
    public double Exposure { get; }

    /// <summary>The greatest age that some component is known to have reached.</summary>
    public double Oldest { get; }

    /// <summary>The greatest age that the data mention.</summary>
    public double LastAge { get; }

    /// <summary>The least age by which some component is known to have failed.</summary>
    public double FirstFailure { get; } = double.PositiveInfinity;

    /// <summary>
    /// Each life as a run at risk. One that failed in an interval is taken to have run to its middle.
    /// </summary>
    public IEnumerable<AgeSpan> Spans =>
        from life in Failures.Concat(Survivors).Concat(Intervals)
        let slack = life.IsFailure ? (life.Upper - life.Lower) / 2 : 0
        select new AgeSpan(life.Entry, life.Lower + slack, life.Count, life.IsFailure ? life.Count : 0, slack);

    public static LifeSample Of(LifeRecord[] lives) =>
        new(
            Sorted(lives, life => life.Upper == life.Lower),
            Sorted(lives, life => !life.IsFailure),
            Sorted(lives, life => life.IsFailure && life.Upper > life.Lower)
        );

    /// <summary>
    /// A small stand-in to search on. One life stands for each bin; the extremes, which shape the tails, stand for
    /// themselves.
    /// </summary>
    public LifeSample Thinned(int resolution) =>
        new(Thin(Failures, resolution), Thin(Survivors, resolution), Thin(Intervals, resolution));

    private static LifeRecord[] Sorted(LifeRecord[] all, Func<LifeRecord, bool> isWanted)
    {
        var lives = all.Where(isWanted).ToArray();
        Array.Sort(Array.ConvertAll(lives, life => life.Lower), lives);
        var kept = 0;
        var from = 0;
        while (from < lives.Length)
        {
            var to = from + 1;
            while (to < lives.Length && lives[to].Lower == lives[from].Lower)
            {
                to++;
            }

            if (to - from > 1)
            {
                lives
                    .AsSpan(from..to)
                    .Sort((one, other) => (one.Upper, one.Entry).CompareTo((other.Upper, other.Entry)));
            }

            for (var index = from; index < to; index++)
            {
                var life = lives[index];
                var isTie = index > from && lives[kept - 1].Upper == life.Upper && lives[kept - 1].Entry == life.Entry;
                if (isTie)
                {
                    lives[kept - 1] = life.Times(life.Count + lives[kept - 1].Count);
                }
                else
                {
                    lives[kept++] = life;
                }
            }

            from = to;
        }

        return kept == lives.Length ? lives : lives[..kept];
    }

    private static LifeRecord[] Thin(LifeRecord[] lives, int resolution)
    {
        var thinned = new List<LifeRecord>();
        var widest = Math.Max(1, lives.Length / (BinsPerResolution * resolution));
        var from = 0;
        while (from < lives.Length)
        {
            var bin = lives.AsSpan(from, Math.Clamp(Math.Min(from, (lives.Length - from) / 2) / resolution, 1, widest));
            var count = 0L;
            var middle = 0;
            foreach (var life in bin)
            {
                count += life.Count;
            }

            for (var passed = bin[0].Count; 2 * passed < count; passed += bin[middle].Count)
            {
                middle++;
            }

            thinned.Add(bin[middle].Times(count));
            from += bin.Length;
        }

        return [.. thinned];
    }
}
