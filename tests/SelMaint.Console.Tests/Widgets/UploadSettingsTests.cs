using SelMaint.Console.Models;
using SelMaint.Console.Widgets;

namespace SelMaint.Console.Tests.Widgets;

public sealed class UploadSettingsTests
{
    private readonly UploadSettings settings = FitSettings.Create();

    [Fact]
    public void Any_number_of_pairs_go_into_the_query_and_rows_without_a_value_do_not()
    {
        Pair(0, "time", "Run & idle");
        Pair(0, "count", " ");
        Pair(0, "event", "Why");
        Pair(1, "heat", "0..200");
        Pair(1, "load", "1..");
        settings.Answers["shape"] = " 2 ";

        Assert.Equal(
            "time=Run%20%26%20idle&event=Why&range=heat%3D0..200&range=load%3D1..&shape=2",
            $"{settings.ToQuery()}"
        );
    }

    [Theory]
    [InlineData("time", "Column mappings: “Ages or dates” is given twice.")]
    [InlineData("", "Column mappings: say what “b” is for.")]
    public void A_mapping_that_could_be_taken_two_ways_is_refused(string key, string refusal)
    {
        Pair(0, "time", "a");
        Pair(0, key, "b");

        Assert.Equal(refusal, Assert.Throws<FormException>(settings.ToQuery).Message);
    }

    [Theory]
    [InlineData("with ?failed=VALUE,…; or", "with “Outcomes that are failures”; or", "failed")]
    [InlineData("give ?count=\"n?shape\"", "give “Counts of components” = \"n?shape\"", "count")]
    [InlineData("or ?event=none if", "or “Outcomes” = none if", "event")]
    [InlineData("give ?skipMissing=true", "give “Leave out rows with no age”", "skipMissing")]
    [InlineData("?shape: must be; did you?unit", "“Known Weibull shape”: must be; did you?unit", "shape")]
    public void A_parameter_that_a_refusal_names_becomes_a_field_that_is_brought_forward(
        string refusal,
        string words,
        string asked
    )
    {
        Assert.Equal(words, settings.Explain(refusal));
        Assert.Equal([asked], settings.Asked);
    }

    private void Pair(int list, string key, string value) =>
        settings.Lists[list].Pairs.Add(new() { Key = key, Value = value });
}
