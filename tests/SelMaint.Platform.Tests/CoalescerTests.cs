namespace SelMaint.Platform.Tests;

public sealed class CoalescerTests
{
    [Fact]
    public async Task Calls_during_a_flush_share_the_next_in_order_up_to_the_weight_and_fail_only_with_their_own()
    {
        var started = new TaskCompletionSource();
        var release = new TaskCompletionSource();
        var coalescer = new Coalescer<int, string>(
            async items =>
            {
                started.TrySetResult();
                await release.Task;
                return items.Contains(20) ? throw new InvalidDataException() : string.Join('+', items);
            },
            weigh: item => item,
            maxWeight: 10
        );

        var first = coalescer.SubmitAsync(1);
        await started.Task;
        var second = coalescer.SubmitAsync(4);
        var third = coalescer.SubmitAsync(6);
        var fourth = coalescer.SubmitAsync(2);
        var failing = coalescer.SubmitAsync(20);
        var last = coalescer.SubmitAsync(3);
        release.SetResult();

        Assert.Equal(["1", "4+6", "4+6", "2", "3"], await Task.WhenAll(first, second, third, fourth, last));
        await Assert.ThrowsAsync<InvalidDataException>(() => failing);
    }
}
