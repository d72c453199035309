using SelMaint.Tests;

namespace SelMaint.Host.Tests.Onboarding;

/// <summary>What is proposed from names and values, and what is asked at a terminal.</summary>
public sealed class QuestionTests : IDisposable
{
    private const string FreeText =
        "Start,Rig no,Short text,Code / 2025-01-01,A,Replace L/H BRG,x1 / 2025-01-05,A,seals leaking,x1 / "
        + "2025-01-09,A,new bearing and seal,x2 / 2025-01-12,B,Bearing housing cracked,x1 / 2025-01-20,B,paint,x2";

    private readonly ExportFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Enter_confirms_each_proposal_and_the_answers_are_kept()
    {
        folder.Save(
            "orders.csv",
            "EQ_EQUIP_NO,Opened,Finished,Item,JOB_TYPE,Status",
            "7,01/02/2025,02/02/2025,Main bearing,\"Breakdown, urgent\",Done",
            "7,01/03/2025,02/03/2025,Drive belt,Preventive,Done",
            "7,01/04/2025,02/04/2025,Drive belt,Inspection,Done",
            "7,01/05/2025,02/05/2025,Drive belt,Preventive,Cancelled"
        );
        folder.Typed = "9\n1\n\n\n\n\n";

        var asked = await folder.OnboardAsync();
        folder.Typed = null;
        await folder.OnboardAsync();

        Assert.Contains("How are dates written?", asked.Error);
        Assert.Equal(["7 02-02 Main bearing"], folder.Events("failure"));
        Assert.Equal(["7 02-02 Main bearing", "7 03-02 Drive belt"], folder.Events("maintenance"));
    }

    [Fact]
    public async Task The_commonest_words_are_offered_and_confirmed_with_lists_of_the_user_s_own()
    {
        folder.Save("orders.csv", FreeText);
        var refused = await folder.TryAsync("--map=asset=Rig no");
        folder.Typed = "1\n2\nBearing=brg\nHousing=bearing housing\n\n1\n2\n1\n";

        var run = await folder.OnboardAsync();

        Assert.Contains("--component Name=word,word", refused.Error);
        Assert.Contains("words: bearing (2), seal (2), brg (1)", refused.Error);
        Assert.Equal(
            ["A 01-01 Bearing", "A 01-05 seal", "A 01-09 Bearing", "A 01-09 seal", "B 01-12 Housing"],
            folder.Events("maintenance").Order(StringComparer.Ordinal)
        );
        Assert.Equal(["A 01-01 Bearing", "A 01-05 seal", "B 01-12 Housing"], folder.Events("failure"));
        Assert.Contains("4 used, 1 without a component", run.Output);
        Assert.Contains("name no component: paint (1).", run.Output);
    }

    [Fact]
    public async Task Free_text_can_also_tell_of_failures()
    {
        folder.Save("orders.csv", FreeText);

        await folder.OnboardAsync("--map=asset=Rig no", "--component=all=*", "--failure=Short text=*leak*,*CRACK*");

        Assert.Equal(["A 01-05 all", "B 01-12 all"], folder.Events("failure"));
        Assert.Equal(5, folder.Events("maintenance").Count);
    }

    [Fact]
    public async Task Input_that_ends_too_soon_names_the_flag()
    {
        folder.Save("orders.csv", OnboardCommandTests.Orders);
        folder.Typed = "\n";

        var run = await folder.TryAsync();

        Assert.Equal(2, run.Code);
        Assert.Contains("Perhaps --failure \"type=CM\"", run.Error);
    }

    [Fact]
    public async Task An_order_type_that_reads_like_an_inspection_is_pointed_out_where_it_renews()
    {
        folder.Save("orders.csv", OnboardCommandTests.Orders, "A,2025-01-15,seal,Inspection");

        var run = await folder.OnboardAsync("--failure=type=CM");

        Assert.Contains("type \"Inspection\": 1 as planned renewal. It reads like no change", run.Output);
    }

    [Fact]
    public async Task A_file_is_known_by_its_values_where_its_headers_say_nothing()
    {
        folder.Save("a.csv", "asset,date,part / T-1,2025-01-03,clutch / T-2,2025-01-05,clutch");
        folder.Save(
            "b.csv",
            [
                "Wagen,Tag,Stand",
                .. from day in Enumerable.Range(1, 9)
                from truck in (int[])[1, 2]
                select $"T-{truck},2025-01-0{day},{day * 70}",
            ]
        );

        var run = await folder.OnboardAsync();

        Assert.Contains("asset=\"Wagen\", time=\"Tag\", meter=\"Stand\"", run.Output);
        Assert.Equal(18, folder.Events("meter").Count);
    }

    [Fact]
    public async Task Each_sheet_of_a_workbook_is_a_file()
    {
        folder.Save("book.xlsx", File.ReadAllBytes(Repository.PathOf("tests/cases/onboard/book.xlsx")));

        var run = await folder.OnboardAsync();

        Assert.Contains("sheet \"About\": left out", run.Output);
        Assert.Equal(["P1 02-01 Seal"], folder.Events("failure"));
        Assert.Equal(["P1 01-01 Seal", "P1 02-01 Seal", "P2 01-15 Seal"], folder.Events("maintenance"));
        Assert.Equal(
            (250.5, 1.5),
            folder.Design("large").Types["Seal"].Actions.Select(each => (each.Cost, each.Duration)).First()
        );
    }
}
