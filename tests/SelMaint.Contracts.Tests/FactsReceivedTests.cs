using System.Text.Json;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;

namespace SelMaint.Contracts.Tests;

public sealed class FactsReceivedTests
{
    [Fact]
    public void Only_a_sample_that_follows_a_fact_of_its_asset_and_time_is_shortened_and_all_come_back_as_they_were()
    {
        var sample = new Fact("a", DateTimeOffset.UnixEpoch, FactKind.Sensor)
        {
            Component = "c",
            Sensor = "s",
            Value = 0.1,
        };
        Fact[] facts =
        [
            sample,
            sample with
            {
                Component = "d",
            },
            sample with
            {
                Sensor = "t",
                Meter = 0,
            },
            sample with
            {
                Retract = true,
            },
            sample with
            {
                Asset = "b",
            },
            sample with
            {
                Asset = "b",
                Time = sample.Time.AddTicks(1),
            },
        ];

        var json = JsonSerializer.Serialize(new FactsReceived("key", facts), ContractJson.Options);

        Assert.Contains("""},["d","s",0.1],["c","t",0.1,0],{""", json);
        Assert.Equal(facts, JsonSerializer.Deserialize<FactsReceived>(json, ContractJson.Options)!.Facts);
    }
}
