using SelMaint.Contracts.Api;
using SelMaint.Contracts.Api.Client;
using SelMaint.Contracts.Results;

namespace SelMaint.Console.Plans;

/// <summary>
/// Changes that are being tried on a plan, and the result of the latest. Nothing is stored until they are issued.
/// </summary>
internal sealed class WhatIf(ApiClient api) : IDisposable
{
    private CancellationTokenSource? solving;

    /// <summary>Null while nothing is being tried.</summary>
    public PlanChanges? Changes { get; private set; }

    /// <summary>While the next is being solved, this is still that of the changes before.</summary>
    public Preview? Preview { get; private set; }

    public string? Refusal { get; private set; }

    public bool IsSolving => solving is not null;

    public async Task TryAsync(Plan plan, PlanChanges changes)
    {
        solving?.Cancel();
        using var mine = new CancellationTokenSource();
        solving = mine;
        Changes = changes;
        Refusal = null;
        try
        {
            var preview = await api.PreviewAsync(plan.Id, changes.ToRequest(), mine.Token);
            Preview = solving == mine ? preview : Preview;
        }
        catch (ApiException refused)
        {
            if (solving == mine)
            {
                Preview = null;
                Refusal = refused.Message;
            }
        }
        catch (OperationCanceledException)
        {
            // Newer changes have taken its place.
        }
        finally
        {
            solving = solving == mine ? null : solving;
        }
    }

    public void Discard()
    {
        solving?.Cancel();
        solving = null;
        Changes = null;
        Preview = null;
        Refusal = null;
    }

    public void Dispose() => Discard();
}
