using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Facts;

/// <summary>
/// A window of UTF-8 that moves over JSON in any encoding. A subclass finds where each fact starts and ends.
/// </summary>
internal abstract class JsonFactSource : IFactRecords
{
    public const int MaxFactBytes = 1 << 20;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = JsonText.MaxDepth,
    };

    private readonly Stream utf8;
    private readonly FactReadOptions options;
    private readonly TimeText times;
    private readonly PlainFactJson plain;
    private byte[] buffer = new byte[32 * 1024];

    protected JsonFactSource(ContentStream content, FactReadOptions options)
    {
        var (encoding, markLength) = TextDecoding.Detect(content.Start, options.Table.Encoding);
        content.Skip(markLength);
        utf8 =
            encoding.CodePage == Encoding.UTF8.CodePage
                ? content
                : Encoding.CreateTranscodingStream(content, encoding, Encoding.UTF8);
        this.options = options;
        times = new TimeText(options.Table);
        plain = new PlainFactJson(times, options);
    }

    /// <summary>The bytes that have been read and not yet passed.</summary>
    protected ReadOnlyMemory<byte> Window { get; set; }

    /// <summary>Whether the window reaches the end of the input.</summary>
    protected bool IsAtEnd { get; private set; }

    /// <summary>The current record.</summary>
    protected ReadOnlyMemory<byte> Record { get; set; }

    /// <summary>The current record's place, in the words of an error.</summary>
    protected abstract string Place { get; }

    public abstract bool MoveNext();

    public void AddFactsTo(List<Fact> facts) =>
        facts.Add(Record.Length > MaxFactBytes ? throw TooLong() : plain.TryRead(Record.Span) ?? ReadWithCare());

    public void Dispose() => utf8.Dispose();

    /// <summary>Reads the record once it has been parsed, giving errors their place.</summary>
    protected abstract Fact Read(JsonElement record);

    protected Fact Read(JsonInput input) => FactJson.Read(input, times, options);

    /// <summary>Widens the window, because the next record does not end in it.</summary>
    protected void ReadMore()
    {
        var held = Window.Length;
        if (held >= MaxFactBytes)
        {
            throw TooLong();
        }

        buffer = 2 * held > buffer.Length ? new byte[2 * buffer.Length] : buffer;
        Window.CopyTo(buffer);
        var length = utf8.ReadAtLeast(buffer.AsSpan(held), buffer.Length - held, throwOnEndOfStream: false);
        IsAtEnd = held + length < buffer.Length;
        Window = buffer.AsMemory(0, held + length);
    }

    private InputException TooLong() => new(Place, $"is longer than the limit of {MaxFactBytes:N0} bytes");

    private Fact ReadWithCare()
    {
        if (!Utf8.IsValid(Record.Span))
        {
            throw new InputException(Place, TextDecoding.Remedy(options.Table));
        }

        try
        {
            using var document = JsonDocument.Parse(Record, Lenient);
            return Read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{Place}, column {error.BytePositionInLine + 1}",
                JsonText.Explain(error).Errors[0].Cause
            );
        }
    }
}
