using System.Text;
using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;

namespace SelMaint.Contracts.Tests;

public class NamedBlockTests
{
    [Fact]
    public void Blocks_may_come_in_any_order_or_be_unused_and_are_written_back_by_name()
    {
        var problem = Parse("""{"z":"a","spare":"a","a":{"parallel":[{"block":"z"},{"block":"z"},"b"]}}""");

        Assert.Equal(new NamedBlock("a"), problem.Structure);
        Assert.Contains(
            """
            "structure":{"block":"a"},"blocks":{"a":{"parallel":[{"block":"z"},{"block":"z"},"b"]},"spare":"a","z":"a"}
            """,
            JsonSerializer.Serialize(problem, ContractJson.Options),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("""{"a":{"block":"powr"},"power":"a"}""", "$.blocks.a.block", "did you mean \"power\"")]
    [InlineData("""{"a":{"series":["power"]},"power":"a"}""", "$.blocks.a.series[0]", "{\"block\": \"power\"}")]
    [InlineData("""{"a":{"block":"a"}}""", "$.blocks.a.block", "contains itself: \"a\" → \"a\"")]
    [InlineData(
        """{"a":{"series":["a","b"]},"x":{"block":"y"},"y":{"series":[{"block":"x"}]}}""",
        "$.blocks.y.series[0].block",
        "\"x\" → \"y\" → \"x\""
    )]
    [InlineData("""{"a":"a","unused":"b"}""", "$.components[1]", "not in the structure")]
    [InlineData("""{"a":{"series":["a","b"]},"unused":"c"}""", "$.blocks.unused", "unknown component")]
    [InlineData("""{"a":"a","a":"b"}""", "$.blocks.a", "stands twice")]
    [InlineData("""{"a":{"block":"b","series":["a"]},"b":"b"}""", "$.blocks.a", "no other field")]
    [InlineData("[]", "$.blocks", "must be an object")]
    [InlineData("null", "$.structure.block", "unknown block \"a\"")]
    public void A_fault_is_refused_with_its_place_and_cause(string blocks, string place, string cause)
    {
        var error = Assert.Single(Assert.Throws<InputException>(() => Parse(blocks)).Errors);

        Assert.Equal(place, error.Place);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    // Mentioned from the bottom up, each block is known by the time that the next one needs it.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_chain_of_blocks_that_is_too_deep_is_refused_whichever_end_is_read_first(bool bottomFirst)
    {
        var chain = Enumerable.Range(1, 20_000).Select(level => $$"""  "b{{level}}":{"block":"b{{level - 1}}"}""");
        var mentions = Enumerable.Range(0, 20_000).Select(level => $$"""{"block":"b{{level}}"}""");
        var top = string.Join(',', bottomFirst ? mentions : mentions.Reverse());
        var blocks = $$"""{"a":{"series":["b",{{top}}]},"b0":"a",{{string.Join(',', chain)}}}""";

        Assert.Contains(
            "more than 1,000 levels",
            Assert.Throws<InputException>(() => Parse(blocks)).Message,
            StringComparison.Ordinal
        );
    }

    private static Problem Parse(string blocks) =>
        Problem.Parse(
            Encoding.UTF8.GetBytes(
                $$"""
                {"types":{"t":{"lifetime":{"distribution":"exponential","mean":9},"actions":[]} },
                 "components":[{"id":"a","type":"t"},{"id":"b","type":"t"}],"mission":{"duration":1},
                 "structure":{"block":"a"},"blocks":{{blocks}},"objective":"minCost"}
                """
            )
        );
}
