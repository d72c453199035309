using SelMaint.Contracts.Input;

namespace SelMaint.Console.Api;

/// <summary>A call did not succeed, for a reason that is fit to show.</summary>
/// <param name="status">0 if there was no answer.</param>
internal sealed class ApiException(int status, string detail, IReadOnlyList<InputError>? errors = null)
    : Exception(detail)
{
    public int Status => status;

    public IReadOnlyList<InputError> Errors { get; } = errors ?? [];
}
