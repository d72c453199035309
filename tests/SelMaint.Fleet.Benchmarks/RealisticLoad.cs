using System.Buffers;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>
/// A fleet as it is run. Each asset has a gateway, which sends hourly reports. One report in ten is held up for one to
/// five hours, and one sample in a hundred is a broken sensor's -9999. A mission ends every 500 hours, and the break
/// then services a tenth of the components, too few to keep the others from raising alerts.
/// </summary>
internal sealed class RealisticLoad(int assets)
{
    private const double LateShare = 0.1;
    private const double BadShare = 0.01;
    private const int LongestDelay = 5;
    private const int HoursPerMission = 500;
    private const int Components = SimulatedFleet.ComponentsPerAsset;

    private readonly Gateway[] gateways = [.. Enumerable.Range(0, assets).Select(asset => new Gateway(asset))];

    /// <summary>Runs the fleet in, so that its components then pass their thresholds at a steady rate.</summary>
    public static int WriteFirstReading(ArrayBufferWriter<byte> body, int asset) =>
        SimulatedFleet.WritePart(body, asset, 0, HoursBefore(asset), []);

    public int Write(ArrayBufferWriter<byte> body, int asset) => gateways[asset].WriteNext(body);

    // Assets of one age would all pass a threshold in the same hour.
    private static int HoursBefore(int asset) => 500 + (asset * 37 % 2_000);

    private sealed class Gateway(int asset)
    {
        private readonly Random random = new(asset);
        private readonly PriorityQueue<int, int> heldUp = new();
        private int hour;

        public int WriteNext(ArrayBufferWriter<byte> body)
        {
            if (heldUp.TryPeek(out _, out var due) && due <= hour)
            {
                return WriteReport(body, heldUp.Dequeue());
            }

            while (random.NextDouble() < LateShare)
            {
                heldUp.Enqueue(++hour, hour + random.Next(1, LongestDelay + 1));
            }

            return WriteReport(body, ++hour);
        }

        private int WriteReport(ArrayBufferWriter<byte> body, int at)
        {
            var count = SimulatedFleet.WritePart(
                body,
                asset,
                at,
                HoursBefore(asset) + at,
                Enumerable.Range(0, Components),
                () => random.NextDouble() < BadShare
            );

            // The fleet's missions are spread over time, whatever its size.
            var (mission, hourOfMission) = Math.DivRem(at + (asset * 7), HoursPerMission);
            if (hourOfMission != 0)
            {
                return count;
            }

            var facts = new Facts(SimulatedFleet.IdOf(asset));
            var serviced = Enumerable
                .Range(mission % 10 * 10, 10)
                .Select(each => facts.Maintenance(at + 0.5, $"c{each}", "service"));
            var ofBreak = serviced.Prepend(facts.MissionEnded(at, $"{mission}")).ToList();
            ofBreak.ForEach(fact => SimulatedFleet.Write(body, $"{fact.ToJsonString()}\n"));
            return count + ofBreak.Count;
        }
    }
}
