namespace SelMaint.Domain.Tests.Model;

public sealed class ModelTests
{
    private const int Steps = 150;

    // In the last three, reports of a corrected mission's end overtake its retraction.
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 30), 127, 146, 356];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Only_released_work_goes_out_it_counts_once_and_arrival_changes_nothing(int seed)
    {
        var random = new Random(seed);
        var fleet = await Fleet.StartAsync(PumpDesign("""{"minReliability":0.97,"budget":220}"""));
        var centre = new OperationsCentre(fleet, random);

        for (var step = 1; step <= Steps; step++)
        {
            await centre.ActAsync();
            centre.CheckWhatWentOut();
            for (var deliveries = random.Next(6); deliveries > 0; deliveries--)
            {
                await fleet.DeliverOneAsync(random);
            }

            if (step % 10 == 0)
            {
                await fleet.SettleAsync(random);
                centre.CheckOpenTasks();
                AssertWorkCountsOnce(fleet, centre);
            }

            centre.CheckWhatWentOut();
        }

        Assert.True(centre.Counts.Count >= 8, $"The run tried too little: {Json(centre.Counts)}");
        Assert.Equal(await InOneGoAsync(fleet), await fleet.OutcomeAsync());
    }

    private static void AssertWorkCountsOnce(Fleet fleet, OperationsCentre centre)
    {
        foreach (var pump in Pumps)
        {
            var done = centre.Done.Where(each => each.Key.Pump == pump).Select(each => each.Value);
            Assert.Equal(done, fleet.CyclesOf(pump).Select(end => end.Action));
        }
    }

    /// <summary>The outcome of the same facts, arriving together and in reverse, under the last design.</summary>
    private static async Task<string> InOneGoAsync(Fleet fleet)
    {
        var fresh = new Fleet();
        foreach (var received in fleet.Published.OfType<FactsReceived>().Reverse())
        {
            fresh.Post(received);
        }

        await fresh.SettleAsync();
        await fresh.RegisterAsync(fleet.Design.Definition);
        return await fresh.OutcomeAsync();
    }
}
