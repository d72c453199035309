using SelMaint.Contracts.Facts;
using SelMaint.Tables.Facts;

namespace SelMaint.Host.Sending;

/// <summary>What was sent, or in a dry run what would be.</summary>
internal sealed record SendReport(bool DryRun, int Designs, int Assets, IReadOnlyList<FileSummary> Files)
{
    public long Facts => Files.Sum(file => file.Facts);

    public void WriteTo(TextWriter output)
    {
        foreach (var file in Files)
        {
            output.WriteLine($"{file.File}: {Counted(file.Facts, "fact")}");
            if (file.Facts > 0)
            {
                output.WriteLine(
                    $"  kinds    {string.Join(", ", file.Kinds.Select(kind => $"{kind.Value:N0} {kind.Key}"))}"
                );
                output.WriteLine($"  times    {file.From:yyyy-MM-dd HH:mm:ss} to {file.To:yyyy-MM-dd HH:mm:ss} UTC");
            }

            if (file.Sensors.Count > 0)
            {
                var more = file.Sensors.Count == FileSummary.MaxSensors ? ", …" : "";
                output.WriteLine($"  sensors  {string.Join(", ", file.Sensors)}{more}");
            }

            if (file.Retractions > 0)
            {
                output.WriteLine($"  retracts {Counted(file.Retractions, "fact")}");
            }

            if (file.Confirmations > 0)
            {
                output.WriteLine($"  confirms {Counted(file.Confirmations, "fact")}");
            }
        }

        (long Count, string Noun)[] parts = [(Designs, "design"), (Assets, "asset"), (Facts, "fact")];
        var all = string.Join(
            ", ",
            parts.Where(part => part.Count > 0).DefaultIfEmpty(parts[^1]).Select(part => Counted(part.Count, part.Noun))
        );
        output.WriteLine(DryRun ? $"Checked {all}. Nothing was sent." : $"Sent {all}.");
    }

    private static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}

/// <summary>Enough about a file's facts to see that it was read as meant.</summary>
internal sealed class FileSummary(string file)
{
    public const int MaxSensors = 40;

    private readonly long[] kinds = new long[FactRules.KindNames.Length];
    private readonly HashSet<string> sensors = [];

    public string File => file;

    public long Facts { get; private set; }

    public long Retractions { get; private set; }

    public long Confirmations { get; private set; }

    public IReadOnlyDictionary<string, long> Kinds =>
        FactRules.KindNames.Zip(kinds).Where(kind => kind.Second > 0).ToDictionary();

    public DateTimeOffset? From { get; private set; }

    public DateTimeOffset? To { get; private set; }

    /// <summary>The first <see cref="MaxSensors"/> names.</summary>
    public IReadOnlyCollection<string> Sensors => sensors;

    public void Add(Fact fact)
    {
        Facts++;
        Retractions += fact.Retract ? 1 : 0;
        Confirmations += fact.Confirm ? 1 : 0;
        kinds[(int)fact.Kind]++;
        From = From < fact.Time ? From : fact.Time;
        To = To > fact.Time ? To : fact.Time;
        if (fact.Sensor is not null && sensors.Count < MaxSensors)
        {
            sensors.Add(fact.Sensor);
        }
    }
}
