using SelMaint.Contracts.Input;
using SelMaint.Reliability.Fitting;
using SelMaint.Tables;
using SelMaint.Tables.LifeData;
using SelMaint.Tables.Values;

namespace SelMaint.Onboarding;

/// <param name="Open">From the start, each time.</param>
public sealed record ExportFile(string Name, Func<Stream> Open)
{
    /// <summary>How many runs ago it was given. A later export of the same name corrects it.</summary>
    public int RunsAgo { get; init; }
}

/// <summary>Names that are in use already, and so keep their spelling.</summary>
public sealed record KnownNames(
    IReadOnlyList<string> Assets,
    IReadOnlyList<string> Components,
    IReadOnlyList<string> Designs
);

/// <param name="Now">Later orders have not been done yet.</param>
public sealed record OnboardingOptions(DateTimeOffset Now, IReadOnlyList<Answer> Answers)
{
    private const long MaxUnpackedBytes = 1L << 30;

    /// <summary>To choose among. Empty for the usual ones.</summary>
    public IReadOnlyList<LifetimeFamily> Families { get; init; } = [];

    public KnownNames Known { get; init; } = new([], [], []);

    /// <summary>Whether somebody is there to confirm what would otherwise go by default.</summary>
    public bool CanAsk { get; init; }

    /// <summary>Told now and then how far the work has come.</summary>
    public Action<string>? OnProgress { get; init; }

    // A zone shifts both ends of a life alike, so none is asked for.
    internal TableOptions Table { get; } =
        TableOptions.Parse(setting => LastOf(Answers, setting)).InUtcByDefault() with
        {
            MaxBytes = MaxUnpackedBytes,
        };

    internal double? Shape { get; } = StatedShape.Parse(LastOf(Answers, Answer.Shape));

    internal string? Design => LastOf(Answers, Answer.Design);

    internal DateTimeOffset? ReadUntil() =>
        LastOf(Answers, Answer.Until) is not { } text ? null
        : new TimeText(Table).Read(text, out var time) is { } fault ? throw new InputException("--until", fault)
        : time;

    internal List<Answer> Given(string setting) => [.. Answers.Where(answer => answer.Setting == setting)];

    private static string? LastOf(IReadOnlyList<Answer> answers, string setting) =>
        answers.LastOrDefault(answer => answer.Setting == setting)?.Value;
}
