namespace SelMaint.Host.Tests.Onboarding;

/// <summary>Runs into a folder that has had an export already.</summary>
public sealed class NextExportTests : IAsyncLifetime
{
    private const string Header = "asset,date,component,type";

    private readonly ExportFolder folder = new();
    private string[] before = [];

    public async ValueTask InitializeAsync()
    {
        folder.Save("orders 2025-02.csv", OnboardCommandTests.Orders);
        await folder.OnboardAsync("--failure", "type=CM");
        before = File.ReadAllLines(folder.Drafted("facts.csv"));
    }

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        return ValueTask.CompletedTask;
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task It_needs_no_flags_only_adds_facts_and_keeps_an_edited_design(bool comesAlone)
    {
        var edited = File.ReadAllText(folder.Drafted("designs/fleet.json")).Replace("\"longRun\"", "12");
        File.WriteAllText(folder.Drafted("designs/fleet.json"), edited);
        if (comesAlone)
        {
            folder.NextMonth();
        }

        folder.Save("later.csv", Header, "b,2025-03-01,Seal,CM / B,2025-02-10,seal,CM");
        var run = await folder.OnboardAsync();

        Assert.Equal(
            [.. before, "B,2025-03-01T00:00:00Z,failure,,seal,", "B,2025-03-01T00:00:00Z,maintenance,,seal,replace"],
            File.ReadAllLines(folder.Drafted("facts.csv"))
        );
        Assert.Equal(edited, File.ReadAllText(folder.Drafted("designs/fleet.json")));
        Assert.Contains("has been edited", run.Error);
        Assert.Equal(2, Directory.GetFiles(folder.Drafted("exports"), "*", SearchOption.AllDirectories).Length);
    }

    [Fact]
    public async Task A_renamed_column_of_order_types_does_not_make_failures_planned_work()
    {
        folder.Save("later.csv", "asset,date,component,Work type / B,2025-03-01,seal,CM");

        var refused = await folder.TryAsync();
        await folder.OnboardAsync("--failure=type=CM", "--failure=Work type=CM");

        Assert.Contains("later.csv: which orders followed a failure?", refused.Error);
        Assert.Contains("B 03-01 seal", folder.Events("failure"));
    }

    [Fact]
    public async Task A_name_keeps_its_spelling_though_another_has_become_commoner()
    {
        folder.NextMonth();
        folder.Save("later.csv", [Header, .. Enumerable.Range(1, 9).Select(day => $"b,2025-03-0{day},SEAL,PM")]);

        await folder.OnboardAsync();

        Assert.Equal(before, File.ReadLines(folder.Drafted("facts.csv")).Take(before.Length));
        Assert.Contains("B 03-09 seal", folder.Events("maintenance"));
    }

    [Fact]
    public async Task A_row_that_was_corrected_at_the_source_is_withdrawn_and_other_assets_keep_theirs()
    {
        folder.NextMonth();
        folder.Save("orders 2025-03.csv", Header, "A,2025-01-11,seal,CM / A,2025-02-02,seal,PM / A,2025-03-01,seal,PM");

        var run = await folder.OnboardAsync();

        Assert.Equal(
            ["A 01-01 seal", "A 01-11 seal", "A 02-02 seal", "A 03-01 seal", "B 01-21 seal", "B 02-10 seal"],
            folder.Events("maintenance")
        );
        Assert.Equal(["A 01-31 seal"], folder.Events("maintenance", "withdrawn.csv"));
        Assert.Contains("no longer hold: 1.", run.Output);
    }

    [Fact]
    public async Task An_event_that_comes_back_differs_from_the_one_that_was_withdrawn()
    {
        await folder.OnboardAsync("--failure=none");
        await folder.OnboardAsync("--failure=type=CM");

        var facts = File.ReadAllLines(folder.Drafted("facts.csv"));
        var withdrawn = File.ReadLines(folder.Drafted("withdrawn.csv")).Skip(1).Select(line => line[..^",true".Length]);
        Assert.Equal(before, facts.Select(line => line.Replace(":01Z", ":00Z")));
        Assert.Equal(before.Except(facts).Order(), withdrawn.Order());
        Assert.Equal(6, facts.Count(line => line.Contains(":01Z")));
    }
}
