using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Onboarding.Reading;

namespace SelMaint.Onboarding.Drafting;

/// <summary>An export as a fleet knows it: assets with their starts, and facts.</summary>
internal sealed class FleetRecord
{
    public const string Replace = "replace";
    public const string Repair = "repair";

    private const string DefaultDesign = "fleet";

    // Leaves room for a number and an ending within any file system's limit on a name.
    private const int LongestDesignId = 60;

    // An export that is older than this has probably missed some work.
    private const int DaysOfAStaleRecord = 90;

    private readonly OnboardingOptions options;
    private readonly OrderMerger merger = new();
    private readonly Dictionary<string, string> designIds = [];

    public FleetRecord(Export export, OnboardingOptions options)
    {
        this.options = options;
        var times = export.Orders.Select(order => order.Time).Concat(export.Readings.Select(row => row.Time));
        From = times.Min();
        Until = new[] { export.LastDate, options.ReadUntil() ?? From }.Max();
        Currency = export.Currency;
        Samples = export.Samples.Where(sample => sample.Time >= From).ToLookup(sample => sample.Asset);
        Orders = export
            .Orders.GroupBy(order => (order.Asset, order.Component))
            .SelectMany(merger.Merge)
            .ToLookup(order => order.Asset);
        Readings = export.Readings.GroupBy(row => row.Asset).SelectMany(OneEachInstant).ToLookup(row => row.Asset);
        Usage =
            Readings.Count == 0
                ? new UsageSettings { Source = UsageSource.Calendar, Unit = "days" }
                : new UsageSettings { Unit = export.MeterUnit };
        foreach (var (asset, design) in export.Designs.OrderBy(each => each.Key, StringComparer.Ordinal))
        {
            var meter = Readings[asset].Select(row => row.Reading).DefaultIfEmpty().Min();
            Assets[asset] = new Registration(IdOf(design ?? options.Design ?? DefaultDesign), meter) { Since = From };
        }
    }

    public DateTimeOffset From { get; }

    public DateTimeOffset Until { get; }

    public UsageSettings Usage { get; }

    public string? Currency { get; }

    public bool HasMeters => Usage.Source == UsageSource.Meter;

    public Dictionary<string, Registration> Assets { get; } = [];

    /// <summary>By asset, one for each event.</summary>
    public ILookup<string, Order> Orders { get; }

    /// <summary>By asset, in order of time.</summary>
    public ILookup<string, MeterRow> Readings { get; }

    /// <summary>By asset.</summary>
    public ILookup<string, Sample> Samples { get; }

    public IEnumerable<string> Notes =>
        (options.Now - Until).Days is > DaysOfAStaleRecord and var days && !HasMeters
            ? merger.Notes.Append($"The record ended {days:N0} days ago. A fleet counts those days as usage too.")
            : merger.Notes;

    public IEnumerable<Fact> FactsOf(string asset) =>
        Readings[asset]
            .Select(row => new Fact(asset, row.Time, FactKind.Meter) { Meter = row.Reading })
            .Concat(Samples[asset].Select(FactOf))
            .Concat(Orders[asset].SelectMany(FactsOf))
            .OrderBy(fact => fact.Time);

    private static Fact FactOf(Sample sample) =>
        new(sample.Asset, sample.Time, FactKind.Sensor) { Sensor = sample.Sensor, Value = sample.Value };

    private static IEnumerable<Fact> FactsOf(Order order)
    {
        var failure = new Fact(order.Asset, order.Time, FactKind.Failure) { Component = order.Component };
        var work = failure with { Kind = FactKind.Maintenance, Action = order.Renews ? Replace : Repair };
        return order.Failed ? [failure, work] : [work];
    }

    // After an asset's first row, a reading of 0 is one that nobody entered.
    private static IEnumerable<MeterRow> OneEachInstant(IEnumerable<MeterRow> rows) =>
        rows.GroupBy(row => row.Time, (_, instant) => instant.MaxBy(row => row.Reading))
            .OrderBy(row => row.Time)
            .Where((row, index) => index == 0 || row.Reading > 0);

    private string IdOf(string design)
    {
        if (!designIds.TryGetValue(design, out var id))
        {
            var letters = design.Take(LongestDesignId).Select(each => char.IsLetterOrDigit(each) ? each : '-');
            var plain = string.Concat(letters).Trim('-') is { Length: > 0 } trimmed ? trimmed : DefaultDesign;
            plain = options.Known.Designs.Contains(plain)
                ? plain
                : options.Known.Designs.FirstOrDefault(known => IsAlike(known, plain), plain);
            id = designIds[design] = Enumerable
                .Range(1, designIds.Count + 1)
                .Select(number => number == 1 ? plain : $"{plain}-{number}")
                .First(candidate => !designIds.Values.Contains(candidate, StringComparer.OrdinalIgnoreCase));
        }

        return id;

        static bool IsAlike(string one, string other) =>
            Spellings.KeyOf(one.Replace('-', ' ')) == Spellings.KeyOf(other.Replace('-', ' '));
    }
}
