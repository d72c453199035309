using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Events;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Tests;

public sealed class WebhookTests : Rig
{
    private readonly WebhookReceiver receiver = new(checksTime: false);

    private IEnumerable<string> Heard =>
        receiver.Received.Select(each => $"{each.Name} {each.Event.Subject} {each.Data["revision"]}");

    public override async ValueTask DisposeAsync()
    {
        await receiver.DisposeAsync();
        await base.DisposeAsync();
    }

    [Fact]
    public async Task An_event_goes_out_once_as_a_signed_CloudEvent_even_if_it_arrives_twice()
    {
        await SubscribeAsync(receiver.Subscription());
        var news = Numbered(new PlanPublished(PlanOf("replace a", asset: "Pümpe <1>")));

        await PassAsync(news);
        await PassAsync(news);

        var webhook = Assert.Single(receiver.Received);
        Assert.Equal(
            ("selmaint.plan.published.v1", "Pümpe <1>", Clock.GetUtcNow()),
            (webhook.Event.Type, webhook.Event.Subject, webhook.Event.Time)
        );
        Assert.Equal(
            (webhook.Event.Id, "replace"),
            (webhook.Headers["webhook-id"].ToString(), (string?)webhook.Data["actions"]![0]!["action"])
        );
        Assert.False(webhook.IsSignedWith(WebhookReceiver.NewSecret()));
    }

    [Theory]
    [InlineData(true, "true")]
    [InlineData(false, null)]
    public async Task An_event_that_should_order_nothing_says_so(bool ordersNothing, string? expected)
    {
        await SubscribeAsync(receiver.Subscription());

        await PassAsync(new AlertRaised(AlertOf(AlertStatus.Open, 1)) { OrdersNothing = ordersNothing });

        Assert.Equal(expected, Assert.Single(receiver.Received).Event["ordersnothing"]?.ToString()?.ToLowerInvariant());
    }

    [Fact]
    public async Task A_subscription_gets_only_its_events_and_assets()
    {
        await SubscribeAsync(
            receiver.Subscription(Asset),
            """{"events":["selmaint.plan.*","selmaint.alert.changed.v1"]}"""
        );

        await PassAsync(new AlertRaised(AlertOf(AlertStatus.Open, 1)));
        await PassAsync(new AlertChanged(AlertOf(AlertStatus.Closed, 2)));
        await PublishAsync("replace a", asset: "other");
        await PublishAsync("replace a");

        Assert.Equal(["alert.changed station 2", "plan.published station 1"], Heard);
    }

    [Fact]
    public async Task Events_that_the_bus_shuffles_go_out_in_order()
    {
        await SubscribeAsync(receiver.Subscription());
        var events = Enumerable
            .Range(1, 12)
            .Select(revision => (PublicEvent)Numbered(new PlanPublished(PlanOf("", revision))))
            .ToArray();
        new Random(6).Shuffle(events);

        foreach (
            var news in events
                .Append(new AlertChanged(AlertOf(AlertStatus.Closed, 2)))
                .Append(new AlertRaised(AlertOf(AlertStatus.Open, 1)))
        )
        {
            await PassAsync(news);
        }

        Assert.Equal(
            [
                .. Enumerable.Range(1, 12).Select(revision => $"plan.published station {revision}"),
                "alert.raised station 1",
                "alert.changed station 2",
            ],
            Heard
        );
    }

    [Fact]
    public async Task An_event_does_not_wait_for_ever_for_one_that_is_missing_and_that_one_still_goes_out()
    {
        await SubscribeAsync(receiver.Subscription());
        await PassAsync(new AlertChanged(AlertOf(AlertStatus.Closed, 2)));

        Clock.Advance(EventIntake.LongestWait);
        await Part<Housekeeping>().SweepAsync();
        await PassAsync(new AlertRaised(AlertOf(AlertStatus.Open, 1)));

        Assert.Equal(["alert.changed station 2", "alert.raised station 1"], Heard);
    }

    [Fact]
    public async Task A_failing_event_holds_back_its_own_asset_and_no_other()
    {
        await SubscribeAsync(receiver.Subscription());
        receiver.Refusal = body => body.Contains("plan_station_0_1", StringComparison.Ordinal) ? new Reply(503) : null;

        await PublishAsync("", 1);
        await PublishAsync("", 2);
        await PublishAsync("", asset: "other");
        receiver.Refusal = _ => null;
        await DeliverAsync(afterSeconds: 1);

        Assert.Equal(["plan.published other 1", "plan.published station 1", "plan.published station 2"], Heard);
    }

    [Fact]
    public async Task Retries_start_within_seconds_and_end_after_five_days_and_then_one_can_be_asked_for()
    {
        await SubscribeAsync(receiver.Subscription());
        receiver.Refusal = _ => new Reply(500);
        var start = Clock.GetUtcNow();
        var seconds = new List<double>();

        await PublishAsync("");
        while (await Store.FirstOrDefaultAsync<long?>("SELECT due_at FROM dispatch_deliveries") is { } due)
        {
            Clock.SetUtcNow(new DateTimeOffset(due, TimeSpan.Zero));
            seconds.Add((Clock.GetUtcNow() - start).TotalSeconds);
            await DeliverAsync();
        }

        Assert.InRange(seconds[2], 5, 7);
        Assert.InRange(seconds[^1] / 86_400, 5, 5.2);
        Assert.InRange(receiver.Requests, 40, 55);
        var failed = Assert.Single(await LogAsync());
        Assert.Equal(("Failed", "The answer was 500 Internal Server Error."), (failed.Status, failed.Detail));

        receiver.Refusal = _ => null;
        await Part<DeliveryQueue>().RetryAsync(failed.Id);
        await DeliverAsync();
        Assert.Equal(("Delivered", 1), ((await LogAsync())[0].Status, receiver.Received.Count));
    }

    [Fact]
    public async Task After_a_lost_reply_the_event_comes_again_under_the_same_id()
    {
        await SubscribeAsync(receiver.Subscription());
        receiver.LoseNextReply();

        await PublishAsync("");
        await DeliverAsync(afterSeconds: 1);

        Assert.Equal(2, receiver.Received.Count);
        Assert.Single(receiver.Received.DistinctBy(each => each.Headers["webhook-id"].ToString()));
    }

    [Fact]
    public async Task Retry_After_pauses_the_whole_subscription()
    {
        await SubscribeAsync(receiver.Subscription());
        receiver.Refusal = _ => new Reply(429);
        receiver.RetryAfter = "120";
        await PublishAsync("");
        receiver.Refusal = _ => null;

        await PublishAsync("", asset: "other");
        await DeliverAsync(afterSeconds: 119);
        Assert.Equal(1, receiver.Requests);

        await DeliverAsync(afterSeconds: 1);
        Assert.Equal(2, receiver.Received.Count);
    }

    [Fact]
    public async Task Gone_disables_the_subscription_and_nothing_is_lost_if_it_is_put_again()
    {
        await SubscribeAsync(receiver.Subscription());
        receiver.Refusal = _ => new Reply(410);
        await PublishAsync("", 1);
        receiver.Refusal = _ => null;

        await PublishAsync("", 2);
        await DeliverAsync(afterSeconds: 3_600);
        Assert.Equal(1, receiver.Requests);

        await SubscribeAsync(receiver.Subscription());
        await DeliverAsync();
        Assert.Equal(["plan.published station 1", "plan.published station 2"], Heard);
    }

    [Fact]
    public async Task A_redirect_is_a_failure_and_a_host_no_longer_allowed_is_not_called()
    {
        await SubscribeAsync(receiver.Subscription());
        receiver.Refusal = _ => new Reply(307);

        await PublishAsync("");
        Assert.Contains("Redirects are not followed", (await LogAsync())[0].Detail);

        Restart(allowed: "other.test");
        await DeliverAsync(afterSeconds: 1);
        Assert.Contains("--allow-host 127.0.0.1", (await LogAsync())[0].Detail);
        Assert.Equal(1, receiver.Requests);
    }

    [Fact]
    public async Task A_replaced_secret_signs_beside_the_new_one_for_a_day()
    {
        var old = receiver.Secret;
        await SubscribeAsync(receiver.Subscription());
        receiver.Secret = WebhookReceiver.NewSecret();
        await SubscribeAsync(receiver.Subscription());
        await SubscribeAsync(receiver.Subscription());

        await PublishAsync("", 1);
        Clock.Advance(TimeSpan.FromDays(1));
        await PublishAsync("", 2);

        Assert.Equal([true, false], receiver.Received.Select(each => each.IsSignedWith(old)));
    }

    [Fact]
    public async Task Under_the_wrong_key_a_delivery_says_so_and_waits_however_long_it_takes()
    {
        await SubscribeAsync(receiver.Subscription());
        Restart(key: 'x');

        await PublishAsync("");
        await DeliverAsync(afterSeconds: 2 * Backoff.GiveUpAfter.TotalSeconds);
        Assert.Contains("The secret of subscription crm is encrypted with the key", (await LogAsync())[0].Detail);

        Restart();
        await DeliverAsync(afterSeconds: 2);
        Assert.Single(receiver.Received);
    }

    [Fact]
    public async Task A_delivery_whose_process_has_died_is_taken_over_when_its_lease_ends()
    {
        await SubscribeAsync(receiver.Subscription());
        await ReceiveAsync(new PlanPublished(PlanOf("")));
        var (lease, _) = (await Part<DeliveryQueue>().TakeAsync(Id))!.Value;

        await DeliverAsync(afterSeconds: Lease.Length.TotalSeconds - 1);
        Assert.Empty(receiver.Received);

        await DeliverAsync(afterSeconds: 1);
        Assert.Single(receiver.Received);
        await Assert.ThrowsAsync<LeaseLostException>(lease.KeepAsync);
    }

    [Fact]
    public async Task An_endpoint_that_never_answers_delays_no_other()
    {
        await using var dead = new WebhookReceiver(checksTime: false);
        await SubscribeAsync(dead.Subscription(), id: "a-dead");
        await SubscribeAsync(receiver.Subscription());
        const int Assets = 3 * Scheduler.WorkersPerSubscription;
        for (var asset = 0; asset < Assets; asset++)
        {
            dead.BeforeNextChange(stopping => Task.Delay(Timeout.Infinite, stopping));
            await ReceiveAsync(new PlanPublished(PlanOf("", asset: $"{asset}")));
        }

        await Part<Scheduler>().StartAsync(Cancellation);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (receiver.Received.Count < Assets)
        {
            await Task.Delay(20, patience.Token);
        }

        await Part<Scheduler>().StopAsync(Cancellation);
        Assert.InRange(dead.Requests, 0, Assets - 1);
    }

    [Fact]
    public async Task The_metrics_show_what_is_failing_and_overdue_and_the_log_is_bounded_in_age_and_number()
    {
        await SubscribeAsync(receiver.Subscription());
        await PublishAsync("", 1);
        await Store.ExecuteAsync(
            $"""
            WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {Housekeeping.DeliveredKept + 5})
            INSERT INTO dispatch_deliveries
                (id, subscription, asset, type, subject, status, place, created_at, queued_at, failures, attempts)
            SELECT i, subscription, asset, type, subject, status, i, created_at - i, queued_at, 0, '[]'
            FROM n, dispatch_deliveries
            """
        );
        receiver.Refusal = _ => new Reply(500);
        await PublishAsync("", 2);
        Clock.Advance(DispatchMetrics.OverdueAfter * 2);
        await PublishAsync("", 3);

        await Part<DispatchMetrics>().SampleAsync();
        await Part<Housekeeping>().SweepAsync();
        Assert.Equal(
            new SubscriptionHealth(Id, Pending: 2, Failing: 1, Overdue: 1, Failed: 0, PollsFailing: 0),
            Part<DispatchMetrics>().Sampled.Single()
        );
        Assert.Equal(Housekeeping.DeliveredKept + 2, (await LogAsync()).Count);

        Clock.Advance(Housekeeping.LogKept);
        await Part<Housekeeping>().SweepAsync();
        Assert.Equal(["Pending", "Pending"], (await LogAsync()).Select(delivery => delivery.Status));
    }
}
