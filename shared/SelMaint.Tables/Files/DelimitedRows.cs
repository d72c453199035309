using nietras.SeparatedValues;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Files;

/// <summary>
/// The rows of CSV and its relatives. Sep splits them; quotes are taken off here, so that a stray one can be named.
/// </summary>
internal sealed class DelimitedRows : IRowSource
{
    private const int StartLength = 32 * 1024;

    private readonly BoundedTextReader feed;
    private readonly Dialect dialect;
    private readonly SepReader reader;
    private long nextLine = 1;

    public DelimitedRows(ContentStream content, TableOptions options)
    {
        var (encoding, markLength) = TextDecoding.Detect(content.Start, options.Encoding);
        content.Skip(markLength);
        var text = new StreamReader(content, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 16 * 1024);
        var start = new char[StartLength];
        var sample = new string(start, 0, text.ReadBlock(start));
        if (sample.Count(letter => letter is > '\0' and < '\t' or > '\r' and < '\u001A') > 2 + (sample.Length / 100))
        {
            throw new InputException("input", "is not a table: expected CSV, TSV or xlsx, plain or packed with gzip");
        }

        dialect = Dialect.Detect(sample, isWhole: sample.Length < StartLength, options.ColumnNames?.Count);
        feed = new BoundedTextReader(this, sample, text);
        var splitting = new SepReaderOptions(new Sep(Separator == Dialect.None ? '\t' : Separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !dialect.HasQuoting,
        };
        reader = splitting.From(feed);
    }

    public char Separator => dialect.Separator;

    public bool Read(Row row)
    {
        if (!reader.MoveNext())
        {
            return false;
        }

        feed.ReadSinceLastRow = 0;
        var cells = reader.Current;
        row.Begin(nextLine);
        var line = cells.Span;
        var hasQuotes = line.Contains('"');
        nextLine += hasQuotes ? 1 + line.Count('\n') + line.Count('\r') - line.Count("\r\n") : 1;
        if ((dialect.IsDeclared && row.Number == 1) || line.StartsWith("```"))
        {
            return true;
        }

        for (var column = 0; column < cells.ColCount; column++)
        {
            var cell = cells[column].Span;
            if (!cell.IsEmpty || Separator != Dialect.Blanks)
            {
                row.Add(hasQuotes ? Unquote(Row.Trim(cell), row) : cell);
            }
        }

        return true;
    }

    public void Dispose()
    {
        reader.Dispose();
        feed.Dispose();
    }

    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell, Row row)
    {
        // Exports write ="007" to keep Excel from dropping the zeros.
        var quoted = cell is ['=', '"', .., '"'] ? cell[1..] : cell;
        if (quoted is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
        {
            return inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner;
        }

        if (
            cell.Contains('"')
            && (cell.ContainsAny(Separator, '\n', '\r') || (cell[0] == '"' && cell.Count('"') % 2 == 1))
        )
        {
            row.Fault =
                $"has a quote without its partner in {Names.Quote(cell.ToString())}; "
                + "put the cell in quotes and double those inside it";
        }

        return cell;
    }

    /// <summary>
    /// Hands Sep the sample and then the rest, and stops a row that never ends before it fills the memory.
    /// </summary>
    private sealed class BoundedTextReader(DelimitedRows owner, string sample, TextReader rest) : TextReader
    {
        private readonly StringReader start = new(sample);

        public int ReadSinceLastRow { get; set; }

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            if (ReadSinceLastRow > 2 * Row.MaxLength)
            {
                throw Row.TooLong(owner.nextLine);
            }

            var length = start.Read(buffer);
            length += rest.ReadBlock(buffer[length..]);
            if (owner.Separator == Dialect.Blanks)
            {
                buffer[..length].Replace('\t', ' ');
            }

            ReadSinceLastRow += length;
            return length;
        }

        protected override void Dispose(bool disposing)
        {
            start.Dispose();
            rest.Dispose();
            base.Dispose(disposing);
        }
    }
}
