using SelMaint.Platform.Http;

namespace SelMaint.Platform.Tests;

public sealed class MemoryBudgetTests
{
    private readonly MemoryBudget budget = new(capacity: 3200);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Work_larger_than_the_budget_runs_beside_small_work_but_not_beside_its_like()
    {
        using var small = budget.Open();
        using var first = budget.Open();
        using var second = budget.Open();

        Assert.True(small.TryResize(100) && first.TryResize(1_000_000));
        var waiting = second.ResizeAsync(1_000_000, Cancellation);

        Assert.Equal((2500, 1), (budget.Reserved, budget.Waiting));
        first.Dispose();
        await waiting;
        Assert.Equal((2500, 0), (budget.Reserved, budget.Waiting));
    }

    [Fact]
    public void The_last_eighth_is_kept_for_small_work_and_the_whole_is_never_passed()
    {
        var large = Enumerable.Range(0, 20).Count(_ => budget.Open().TryResize(400));
        var small = Enumerable.Range(0, 20).Count(_ => budget.Open().TryResize(100));

        Assert.Equal((7, 4, 3200), (large, small, budget.Reserved));
    }

    [Fact]
    public async Task A_full_queue_refuses_at_once_and_those_who_give_up_leave_nothing_behind()
    {
        using var giveUp = new CancellationTokenSource();
        using var holder = budget.Open();
        Assert.True(holder.TryResize(2400));
        var queue = Enumerable
            .Range(0, MemoryBudget.MaxWaiting)
            .Select(_ => budget.Open().ResizeAsync(1000, giveUp.Token))
            .ToList();

        var refusal = await Assert.ThrowsAsync<RefusedException>(() => budget.Open().ResizeAsync(1000, Cancellation));
        await giveUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(queue));
        holder.Dispose();

        Assert.Equal((429, 0, 0), (refusal.Status, budget.Reserved, budget.Waiting));
    }
}
