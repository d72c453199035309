namespace SelMaint.Contracts.Input;

/// <summary>One thing wrong with a user's input.</summary>
/// <param name="Place">A JSON path, a row or an option, such as <c>$.components[2].age</c>.</param>
/// <param name="Cause">What is wrong there, and what would be right.</param>
public sealed record InputError(string Place, string Cause)
{
    public override string ToString() => $"{Place}: {Cause}";
}

/// <summary>Input was refused. The command line turns this into exit code 2 and the API into status 400.</summary>
public sealed class InputException(IReadOnlyList<InputError> errors) : Exception(string.Join('\n', errors))
{
    public InputException(string place, string cause)
        : this([new InputError(place, cause)]) { }

    public IReadOnlyList<InputError> Errors { get; } = errors;

    /// <summary>The same errors, placed inside a file or a line.</summary>
    public InputException Within(string outerPlace) =>
        new([.. Errors.Select(error => error with { Place = $"{outerPlace}, {error.Place}" })]);
}
