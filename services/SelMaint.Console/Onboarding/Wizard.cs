using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;
using SelMaint.Onboarding;

namespace SelMaint.Console.Onboarding;

/// <summary>One person's way from an export to a draft: the files, the answers so far, and where those lead.</summary>
internal sealed partial class Wizard
{
    // A draft takes a core and up to a gigabyte, so visitors take turns.
    private static readonly SemaphoreSlim Turn = new(1);

    public List<ExportFile> Files { get; } = [];

    public List<Answer> Answers { get; } = [];

    public AmbiguityException? Open { get; private set; }

    public string? Refusal { get; private set; }

    public Draft? Draft { get; private set; }

    /// <summary>Null while nothing is being done.</summary>
    public string? Progress { get; set; }

    /// <summary>A remark without the flag that it names for the command line.</summary>
    public static string Plain(string text) => Flag().Replace(text, "");

    public async Task ReadAsync(KnownNames known, CancellationToken cancellation)
    {
        Open = null;
        Refusal = null;
        Draft = null;
        Progress = "Reading";
        await Turn.WaitAsync(cancellation);
        try
        {
            var options = new OnboardingOptions(DateTimeOffset.UtcNow, [.. Answers])
            {
                Known = known,
                CanAsk = true,
                OnProgress = text => Progress = text,
            };
            ExportFile[] files = [.. Files];
            Draft = files is [] ? null : await Task.Run(() => Draft.Of(files, options, cancellation), cancellation);
        }
        catch (AmbiguityException open)
        {
            Open = open;
        }
        catch (InputException refused)
        {
            Refusal = Plain(refused.Message);
        }
        finally
        {
            Turn.Release();
        }
    }

    [GeneratedRegex(@" \(--[a-z]+\)")]
    private static partial Regex Flag();
}
