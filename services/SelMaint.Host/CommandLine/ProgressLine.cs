namespace SelMaint.Host.CommandLine;

/// <summary>
/// Shows how far long work has come: one line that changes on a terminal, a line now and then in a log. Short work
/// shows nothing.
/// </summary>
internal sealed class ProgressLine(Terminal terminal) : IDisposable
{
    // Work that ends sooner needs no progress line.
    private const int FirstMs = 1000;
    private const int TerminalMs = 250;

    // A log keeps every line, where a terminal writes over the last.
    private const int LogMs = 5000;

    private long dueAt = Environment.TickCount64 + FirstMs;
    private int shownLength;

    public bool IsDue => Environment.TickCount64 >= dueAt;

    public void Show(string text)
    {
        var isLive = terminal.Status.Profile.Out.IsTerminal;
        dueAt = Environment.TickCount64 + (isLive ? TerminalMs : LogMs);
        shownLength = isLive ? Math.Max(shownLength, text.Length) : 0;
        terminal.Error.Write(isLive ? $"{text.PadRight(shownLength)}\r" : text + Environment.NewLine);
    }

    public void ShowWhenDue(string text)
    {
        if (IsDue)
        {
            Show(text);
        }
    }

    public void Dispose() => terminal.Error.Write(shownLength > 0 ? $"{new string(' ', shownLength)}\r" : "");
}
