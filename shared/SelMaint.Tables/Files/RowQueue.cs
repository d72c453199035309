using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Files;

/// <summary>The filled rows of a file, with a bounded look at those still to come.</summary>
internal sealed class RowQueue(IRowSource source) : IDisposable
{
    public const int MaxRowsAhead = 10_000;

    private const int MaxCharactersAhead = 2 * Row.MaxLength;

    private readonly List<Row> ahead = [];
    private int taken;
    private long charactersAhead;
    private bool ended;
    private InputException? failure;

    public Row Current { get; private set; } = new();

    public bool MoveNext()
    {
        if (taken < ahead.Count)
        {
            Current = ahead[taken++];
            return true;
        }

        taken = 0;
        charactersAhead = 0;
        ahead.Clear();
        return Fill(Current) || (failure is null ? false : throw failure);
    }

    /// <summary>The rows after the current one, as far as the bounds allow.</summary>
    public IEnumerable<Row> Upcoming()
    {
        for (var next = taken; next < ahead.Count || ReadAhead(); next++)
        {
            yield return ahead[next];
        }
    }

    public void Dispose() => source.Dispose();

    private bool ReadAhead()
    {
        var row = new Row();
        if (ahead.Count >= MaxRowsAhead || charactersAhead >= MaxCharactersAhead || !Fill(row))
        {
            return false;
        }

        ahead.Add(row);
        charactersAhead += row.Length + row.Width;
        return true;
    }

    // A failure met while looking ahead waits until the rows before it have been read.
    private bool Fill(Row row)
    {
        try
        {
            while (!ended && source.Read(row))
            {
                if (row.Width > 0)
                {
                    return true;
                }
            }
        }
        catch (InputException error)
        {
            failure = error;
        }

        ended = true;
        return false;
    }
}
