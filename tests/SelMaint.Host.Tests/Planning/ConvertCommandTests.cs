using System.Text;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Host.Tests.Fitting;
using SelMaint.Planning;
using SelMaint.Tables.FaultTrees;
using SelMaint.Tests;

namespace SelMaint.Host.Tests.Planning;

public class ConvertCommandTests
{
    private const string A = """<basic-event name="a"/>""";
    private const string B = """<event name="b"/>""";
    private const string Time = "<system-mission-time/>";
    private const string Data = """
        <define-basic-event name="a"><label>A</label><float value="0.1"/></define-basic-event>
        <define-basic-event name="b"><float value="2E-1"/></define-basic-event>
        <define-house-event name="on"><constant value="true"/></define-house-event>
        <define-house-event name="off"/>
        """;

    [Fact]
    public async Task The_example_has_the_probability_that_its_cases_add_up_to()
    {
        var run = await CommandRun.OnFileAsync(
            "convert",
            Repository.PathOf("examples/fault-trees/cooling.xml"),
            "--mission 500"
        );

        var pump = Math.Exp(-0.05);
        var power = 0.998 * Math.Exp(-1.0 / 64);
        var twoOfThree = (3 * pump * pump) - (2 * pump * pump * pump);
        var works = 0.999 * ((power * power * twoOfThree) + (2 * power * (1 - power) * pump * pump));
        Assert.Equal(1 - works, RiskOf(run.Result<Problem>()), 1e-14);
        Assert.Equal("", run.Error);
    }

    [Theory]
    [InlineData($"<or>{A}{B}</or>", 0.28)]
    [InlineData($"<and>{A}{B}{A}</and>", 0.02)]
    [InlineData($"""<atleast min="2">{A}{B}<house-event name="on"/></atleast>""", 0.28)]
    [InlineData($"""<atleast min="2">{A}{B}<house-event name="off"/></atleast>""", 0.02)]
    [InlineData($"""<cardinality min="2" max="2">{A}{B}</cardinality>""", 0.02)]
    [InlineData($"""<or><and><house-event name="on"/>{A}</and><and><not><event name="on"/></not>{B}</and></or>""", 0.1)]
    [InlineData($"""<or>{B}<and><constant value="false"/><not>{A}</not></and></or>""", 0.2)]
    [InlineData($"""<imply><house-event name="on"/>{B}</imply>""", 0.2)]
    public void Gates_and_house_events_mean_what_the_format_says(string formula, double risk) =>
        Assert.Equal(risk, RiskOf(Convert(Gate("top", formula) + Data).Problem), 1e-15);

    [Theory]
    [InlineData($"""<exponential><float value="1e-5"/>{Time}</exponential>""", 0.083872745655)]
    [InlineData("""<exponential><float value="0.01"/><int value="24"/></exponential>""", 0.213372138933)]
    [InlineData(
        $"""<exponential><float value="2e-5"/><div>{Time}<int value="2"/></div></exponential>""",
        0.083872745655
    )]
    [InlineData($"""<exponential><int value="0"/>{Time}</exponential>""", 0)]
    [InlineData($"""<Weibull><int value="17520"/><int value="2"/><int value="0"/>{Time}</Weibull>""", 0.221199216929)]
    [InlineData("""<sub><int value="1"/><mul><float value="0.5"/><parameter name="e"/></mul></sub>""", 0.75)]
    [InlineData("""<exponential><float value="1e-15"/><int value="3"/></exponential>""", 3e-15)]
    [InlineData("""<float value="1e-20"/>""", 1e-20)]
    [InlineData("""<float value="1"/>""", 1)]
    public void An_event_keeps_its_probability_however_small(string expression, double risk)
    {
        var parameter = """<define-parameter name="e"><float value="0.5"/></define-parameter>""";

        Assert.Equal(risk, RiskOf(Convert(OneEvent(expression) + parameter).Problem), 1e-9 * risk);
    }

    [Fact]
    public void Private_names_are_kept_apart_across_components_and_files()
    {
        var logic = $"""
            <define-fault-tree name="FT">
              {Gate("top", """<and><gate name="L.g"/><gate name="FT.R.g"/></and>""")}
              <define-component name="L" role="private">{Gate("g", $"<or>{A}{B}</or>")}
                <define-basic-event name="a"><float value="0.5"/></define-basic-event></define-component>
              <define-component name="R" role="private">{Gate("g", A)}</define-component>
            </define-fault-tree>
            """;

        var problem = OpenPsaConverter
            .Convert([File("logic.xml", logic), File("data.xml", $"<model-data>{Data}</model-data>")])
            .Problem;

        Assert.Equal(["FT.L.a", "a", "b"], problem.Components.Select(component => component.Id));
        Assert.Equal(0.6 * 0.1, RiskOf(problem), 1e-15);
    }

    [Fact]
    public void What_was_assumed_or_left_out_is_said()
    {
        var timed = OneEvent($"""<exponential><float value="1e-5"/>{Time}</exponential>""");

        var (problem, notices) = Convert(timed + Gate("other", A) + Data, top: "top");

        Assert.Equal(["mission"], problem.Assumed!.Keys);
        Assert.Collection(
            notices,
            notice => Assert.Contains("8,760 h", notice, StringComparison.Ordinal),
            notice => Assert.EndsWith("\"a\", \"b\"", notice, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData($"<and>{A}<not>{B}</not></and>", "<not> in gate \"top\" is not coherent")]
    [InlineData($"<xor>{A}{B}</xor>", "<xor> in gate \"top\" is not coherent")]
    [InlineData($"<nand>{A}{B}</nand>", "<nand> in gate")]
    [InlineData($"<nor>{A}{B}</nor>", "<nor> in gate")]
    [InlineData($"<iff>{A}{B}</iff>", "<iff> in gate")]
    [InlineData($"<imply>{A}{B}</imply>", "<imply> in gate")]
    [InlineData($"""<cardinality min="1" max="1">{A}{B}</cardinality>""", "<cardinality> in gate")]
    [InlineData($"<priority-and>{A}{B}</priority-and>", "<priority-and> in gate \"top\" is not supported")]
    [InlineData($"""<atleast min="3">{A}{B}</atleast>""", "from 0 to 2, but is 3")]
    [InlineData("<or/>", "1 or more")]
    [InlineData("""<or><basic-event name="aa"/></or>""", "unknown basic event \"aa\"; did you mean \"a\"?")]
    [InlineData("""<gate name="a"/>""", "names basic event \"a\"")]
    [InlineData($"""<or>{A}<gate name="top"/></or>""", "depends on itself: \"top\" → \"top\"")]
    [InlineData($"""<or>{A}<house-event name="on"/></or>""", "always occurs")]
    public void A_gate_that_cannot_be_a_block_is_refused_by_name(string formula, string cause) =>
        AssertRefused(Gate("top", formula) + Data, cause);

    [Theory]
    [InlineData("", "basic event \"e\" has no probability")]
    [InlineData("""<float value="1.5"/>""", "from 0 to 1")]
    [InlineData("""<float value="0,5"/>""", "finite number")]
    [InlineData("""<div><int value="1"/><int value="0"/></div>""", "finite number")]
    [InlineData("<GLM/>", "<GLM> in basic event \"e\" is not supported")]
    [InlineData("<periodic-test/>", "<periodic-test>")]
    [InlineData("<lognormal-deviate/>", "give its mean")]
    [InlineData($"""<mul><float value="1e-9"/>{Time}</mul>""", "the mission's time")]
    [InlineData($"""<exponential><float value="-1"/>{Time}</exponential>""", "0 or more")]
    [InlineData("""<exponential><float value="1"/><system-mission-time unit="years"/></exponential>""", "\"years\"")]
    [InlineData($"""<Weibull><int value="9"/><int value="2"/><int value="1"/>{Time}</Weibull>""", "time shift")]
    public void A_probability_that_would_need_a_guess_is_refused_by_name(string expression, string cause) =>
        AssertRefused(OneEvent(expression), cause);

    [Theory]
    [InlineData("""<define-CCF-group name="pumps" model="beta-factor"/>""", "<define-CCF-group> \"pumps\" is not")]
    [InlineData("""<define-substitution name="s"/>""", "<define-substitution>")]
    [InlineData("""<include file="other.xml"/>""", "give that file along")]
    [InlineData("""<define-basic-event name="top"/>""", "defined twice; first in tree.xml, line 1")]
    [InlineData($"""<define-gate name="other">{B}</define-gate>""", "--top: \"top\", \"other\"")]
    [InlineData("""<define-gate name="loop"><gate name="loop"/></define-gate>""", "depends on itself")]
    [InlineData("<define-gate>", "not valid XML")]
    public void Whatever_else_would_change_the_answer_is_refused(string more, string cause) =>
        AssertRefused(Gate("top", A) + Data + more, cause);

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        var nested = Enumerable.Range(0, 5000).Aggregate(A, (inner, _) => $"<or>{inner}</or>");
        var chain = Enumerable.Range(0, 5000).Select(at => Gate($"g{at}", $"""<or>{A}<gate name="g{at + 1}"/></or>"""));
        var large = new OpenPsaFile("large.xml", new byte[OpenPsaConverter.MaxBytes + 1]);

        AssertRefused(Gate("top", nested) + Data, "more than 60 levels");
        AssertRefused(string.Concat(chain) + Gate("g5000", B) + Data, "more than 1,000 levels");
        Assert.Contains(
            "32 MB",
            Assert.Throws<InputException>(() => OpenPsaConverter.Convert([large])).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("<!DOCTYPE opsa-mef><opsa-mef/>", "a DTD is not read")]
    [InlineData("""<!DOCTYPE x [<!ENTITY e "1">]><opsa-mef>&e;</opsa-mef>""", "a DTD is not read")]
    [InlineData("<html/>", "the root must be <opsa-mef>")]
    [InlineData("<opsa-mef/>", "defines no gate")]
    [InlineData("", "not valid XML")]
    public async Task A_file_that_is_no_fault_tree_is_bad_input(string text, string cause)
    {
        var run = await CommandRun.OnTextAsync("convert", text);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    private static string Gate(string name, string formula) =>
        $"""<define-gate name="{name}">{formula}</define-gate>""";

    private static string OneEvent(string expression) =>
        Gate("top", """<event name="e"/>""") + $"""<define-basic-event name="e">{expression}</define-basic-event>""";

    private static OpenPsaFile File(string name, string contents) =>
        new(name, Encoding.UTF8.GetBytes($"<opsa-mef>{contents}</opsa-mef>"));

    private static ConvertedTree Convert(string contents, string? top = null) =>
        OpenPsaConverter.Convert(
            [File("tree.xml", $"""<define-fault-tree name="FT">{contents}</define-fault-tree>""")],
            top
        );

    // 1 − R, in a form that keeps the digits of a tiny risk.
    private static double RiskOf(Problem problem) => 2 / (1 + (1 / Math.Tanh(-MissionReliability.LogOf(problem) / 2)));

    private static void AssertRefused(string contents, string cause)
    {
        var error = Assert.Single(Assert.Throws<InputException>(() => Convert(contents)).Errors);
        Assert.StartsWith("tree.xml", error.Place, StringComparison.Ordinal);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }
}
