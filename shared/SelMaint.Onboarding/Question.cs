using SelMaint.Contracts.Input;

namespace SelMaint.Onboarding;

/// <summary>Something that the files leave open, in words that name no flag.</summary>
public sealed record Question(string Text, IReadOnlyList<Choice> Choices)
{
    public bool TakesSeveral { get; init; }

    /// <summary>For answers that are not among the choices.</summary>
    public TypedAnswer? Typed { get; init; }
}

public sealed record Choice(string Label, params IReadOnlyList<Answer> Answers)
{
    /// <summary>The names and values suggest it. It counts only once the user has confirmed it.</summary>
    public bool IsProposed { get; init; }
}

public sealed record TypedAnswer(string Setting, string Label);

/// <summary>The export can be read on once the questions are answered.</summary>
/// <param name="refusal">For a user who cannot be asked. It names the flags.</param>
public sealed class AmbiguityException(string subject, IReadOnlyList<Question> questions, InputException refusal)
    : Exception(subject)
{
    public IReadOnlyList<Question> Questions => questions;

    public InputException Refusal => refusal;
}
