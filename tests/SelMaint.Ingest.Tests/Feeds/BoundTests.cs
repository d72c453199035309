using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds;
using SelMaint.Ingest.Feeds.Unreadable;
using SelMaint.Ingest.Tests.Reading;

namespace SelMaint.Ingest.Tests.Feeds;

public sealed class BoundTests
{
    [Fact]
    public void A_flood_of_one_cause_keeps_its_bound_and_gives_way_to_others_in_a_full_feed()
    {
        var room = new UnreadableRoom(new HttpSettings { MaxUnreadable = 10, MaxUnreadablePerCause = 8 }, []);

        Assert.Equal([8, 5, 3], ((string[])["status", "time", "unit"]).Select(Flood));
        Assert.Equal(10, room.Count);
        Assert.Equal(6, room.Displaced.Values.Sum());

        int Flood(string cause) => Enumerable.Range(0, 100).Count(_ => room.TryKeep(cause, bytes: 7));
    }

    [Fact]
    public void Large_messages_of_one_cause_leave_room_for_another()
    {
        var room = new UnreadableRoom(new HttpSettings(), []);

        Assert.Equal(8, Enumerable.Range(0, 100).Count(_ => room.TryKeep("picture", 4 << 20)));
        Assert.True(room.TryKeep("time", 50));
    }

    [Fact]
    public void Causes_that_differ_only_in_their_values_are_one_cause_of_their_topic()
    {
        var feed = Sample.Settings("{'kind':'http','topics':'{asset}/{sensor}'}");
        (string Topic, string Payload)[] messages =
        [
            ("x/status", "running"),
            ("x/status", "stopped since 12:00"),
            ("y/status", "running"),
            ("x/status", "{'value':1,'time':'2026-01-08 12:00'}"),
            ("x/status", "{'value':2,'time':'2026-01-09 13:30:15'}"),
        ];

        var ids = messages
            .Select(each => UnreadableRow.CauseIdOf(each.Topic, CauseOf(each.Topic, each.Payload)))
            .ToList();

        Assert.Equal([0, 0, 2, 3, 3], ids.Select(id => ids.IndexOf(id)));

        string CauseOf(string topic, string payload) =>
            feed.Payloads(Facts.Now).Read(new(topic, Facts.Bytes(payload).ToArray(), Facts.Now)).Cause!;
    }

    [Fact]
    public void Gaps_that_meet_are_joined_and_too_many_forget_no_time()
    {
        var many = Enumerable.Range(0, 100).Aggregate(new List<FeedGap>(), (gaps, each) => gaps.With(Gap(2 * each, 1)));

        Assert.Equal([Gap(0, 5)], new[] { Gap(0, 2) }.With(Gap(1, 4)));
        Assert.Equal(FeedGaps.MaxKept, many.Count);
        Assert.Equal([Gap(0, 101), Gap(102, 1)], many[..2]);

        static FeedGap Gap(int from, int hours) =>
            new(Facts.Noon.AddHours(from), Facts.Noon.AddHours(from + hours), "");
    }
}
