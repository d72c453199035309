using System.Buffers;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Files;

/// <summary>The cells of a file's rows, one row after the other.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>Fills <paramref name="row"/> with the next row, blank or not. False at the end.</summary>
    bool Read(Row row);
}

/// <summary>One row's cells without their padding, in a buffer that is used again for the next row.</summary>
internal sealed class Row
{
    public const int MaxLength = 1 << 20;
    public const int MaxColumns = 4096;

    // Besides white space: what fixed-width exports, DOS editors, joined files and web pages leave around a value.
    private static readonly SearchValues<char> Invisible = SearchValues.Create("\0\u001A\uFEFF\u200B\u200E\u200F");

    private char[] text = new char[128];
    private (int Start, int Length, bool IsNumber)[] cells = new (int, int, bool)[8];
    private int added;

    /// <summary>The line of a text, or the row of a sheet, counted from 1.</summary>
    public long Number { get; private set; }

    /// <summary>The number of cells up to the last one that is filled; 0 for a blank row.</summary>
    public int Width { get; private set; }

    /// <summary>The number of characters in all cells.</summary>
    public int Length { get; private set; }

    /// <summary>Why the row's cells cannot be trusted, if they cannot.</summary>
    public string? Fault { get; set; }

    public ReadOnlySpan<char> this[int column] =>
        column < Width ? text.AsSpan(cells[column].Start, cells[column].Length) : [];

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        while (!cell.IsEmpty && IsPadding(cell[0]))
        {
            cell = cell[1..];
        }

        while (!cell.IsEmpty && IsPadding(cell[^1]))
        {
            cell = cell[..^1];
        }

        return cell;
    }

    public static InputException TooLong(long number) =>
        new($"row {number}", $"is longer than the limit of {MaxLength:N0} characters; is a closing quote missing?");

    /// <summary>
    /// Whether a workbook stores the cell as a number, so that its text has a decimal point whatever the user's locale.
    /// </summary>
    public bool IsStoredNumber(int column) => column < Width && cells[column].IsNumber;

    public string[] ToArray() => [.. Enumerable.Range(0, Width).Select(column => this[column].ToString())];

    public void Begin(long number)
    {
        Number = number;
        Width = 0;
        Length = 0;
        added = 0;
        Fault = null;
    }

    public void Add(ReadOnlySpan<char> cell, bool isStoredNumber = false)
    {
        cell = Trim(cell);
        if (added == MaxColumns)
        {
            if (!cell.IsEmpty)
            {
                throw new InputException($"row {Number}", $"has more than the limit of {MaxColumns:N0} columns");
            }

            return;
        }

        if (Length + cell.Length > text.Length)
        {
            Array.Resize(
                ref text,
                Length + cell.Length <= MaxLength
                    ? Math.Min(MaxLength, 2 * (Length + cell.Length))
                    : throw TooLong(Number)
            );
        }

        if (added == cells.Length)
        {
            Array.Resize(ref cells, 2 * added);
        }

        cell.CopyTo(text.AsSpan(Length));
        cells[added++] = (Length, cell.Length, isStoredNumber);
        Length += cell.Length;
        Width = cell.IsEmpty ? Width : added;
    }

    private static bool IsPadding(char letter) =>
        letter is <= ' ' or > '~' && (char.IsWhiteSpace(letter) || Invisible.Contains(letter));
}
