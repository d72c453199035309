using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Facts;

/// <summary>
/// The records of one input: the rows of a table, the lines of JSON Lines or the items of a JSON array.
/// </summary>
internal interface IFactRecords : IDisposable
{
    /// <summary>
    /// Moves to the next record. An <see cref="InputException"/> here means that the rest cannot be read.
    /// </summary>
    bool MoveNext();

    /// <summary>
    /// Adds the current record's facts. An <see cref="InputException"/> here concerns this record alone.
    /// </summary>
    void AddFactsTo(List<Fact> facts);
}

/// <summary>
/// Reads and checks facts lazily, synchronously and in constant memory. After a bad record no more facts are given; the
/// input is searched for more bad records, and all are thrown as one <see cref="InputException"/>. The stream may be
/// packed with gzip, and stays open.
/// </summary>
public static class FactReader
{
    internal const int MaxErrors = 100;

    public static IEnumerable<Fact> Read(Stream stream, FactFormat format, FactReadOptions options) =>
        ReadAs(stream, format, options);

    /// <summary>Reads facts in whichever format the content shows.</summary>
    public static IEnumerable<Fact> Read(Stream stream, FactReadOptions options) =>
        ReadAs(stream, declared: null, options);

    public static Fact Read(JsonInput input, FactReadOptions options) =>
        FactJson.Read(input, new TimeText(options.Table), options);

    private static IEnumerable<Fact> ReadAs(Stream stream, FactFormat? declared, FactReadOptions options)
    {
        using var content = ContentStream.Open(stream, options.Table.MaxBytes);
        using var records = Open(content, declared ?? FactFormats.Of(content), options);
        var facts = new List<Fact>();
        var errors = new List<InputError>();
        while (errors.Count < MaxErrors && ReadRecord(records, facts, errors))
        {
            for (var index = 0; index < facts.Count && errors.Count == 0; index++)
            {
                yield return facts[index];
            }
        }

        if (errors.Count > 0)
        {
            throw new InputException(errors);
        }
    }

    private static IFactRecords Open(ContentStream content, FactFormat format, FactReadOptions options) =>
        format switch
        {
            FactFormat.Json => new JsonRecords(content, options),
            FactFormat.JsonLines => new JsonLineRecords(content, options),
            _ when FactFormats.Of(content) == FactFormat.Table => new TableRecords(content, options),
            _ => throw new InputException(
                "input",
                "is labelled as a table, but holds JSON; send it as application/json"
            ),
        };

    private static bool ReadRecord(IFactRecords records, List<Fact> facts, List<InputError> errors)
    {
        var hasRecord = false;
        try
        {
            facts.Clear();
            hasRecord = records.MoveNext();
            if (hasRecord)
            {
                records.AddFactsTo(facts);
            }
        }
        catch (InputException refused)
        {
            errors.AddRange(refused.Errors);
        }

        return hasRecord;
    }
}
