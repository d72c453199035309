using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Api.Client;

/// <summary>A call did not succeed, for a reason that is fit to show.</summary>
/// <param name="status">0 if there was no answer, or none that could be read.</param>
public sealed class ApiException(
    int status,
    string detail,
    IReadOnlyList<InputError>? errors = null,
    Exception? cause = null
) : Exception(detail, cause)
{
    public int Status => status;

    public IReadOnlyList<InputError> Errors { get; } = errors ?? [];
}
