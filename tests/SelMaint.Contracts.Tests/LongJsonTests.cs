using System.Text;
using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;

namespace SelMaint.Contracts.Tests;

public sealed class LongJsonTests
{
    private static readonly string[] Gaps = ["", " ", "\r\n", "/* ] , \" */", "// } \n", "/**//***/", "//\r"];
    private static readonly string[] Scalars = ["0", "-1.5e3", "true", "null", "\"\"", "\"/*]\\\"\"", "\"ü\\ud800\""];
    private static readonly string[] FieldNames = ["a", "b", "\\u0061", "c d", "", "$schema", "\\ud800"];

    [Fact]
    public void An_outline_gives_a_reader_the_same_values_and_refusals_as_a_parsed_document()
    {
        var random = new Random(1);
        for (var round = 0; round < 200; round++)
        {
            var text = Encoding.UTF8.GetBytes(Value(random, depth: 3));
            var outline = new JsonOutline(text, allowsSeveralValues: false, longFromBytes: random.Next(60));

            Assert.Equal(JsonText.Read(text, Describe), Describe(new JsonInput(outline.Values.Single())));
        }
    }

    [Theory]
    [InlineData("""{"types":{},"components":[""", "{},", "]}", "$.components: may hold at most 250,000 items")]
    [InlineData("""{"types":{"t":{"actions":[""", "0,", "]}}}", "$.types.t")]
    [InlineData("{", "\"a\":0,", "}", "$.a: unknown field")]
    [InlineData("[", "[],", "]", "$: must be an object, but is a list")]
    [InlineData("[", "[],", "}", "line 1, column 900002: not valid JSON")]
    public void A_refusal_leaves_the_rest_unparsed(string start, string item, string end, string refusal)
    {
        var text = Encoding.UTF8.GetBytes(start + string.Concat(Enumerable.Repeat(item, 300_000)) + end);
        var before = GC.GetAllocatedBytesForCurrentThread();

        var error = Assert.Throws<InputException>(() => Problem.Parse(text));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, text.Length / 2);
        Assert.StartsWith(refusal, error.Message);
    }

    [Theory]
    [InlineData(" 7 ", "$ 7")]
    [InlineData("{}\n[1] /* 2 */ \"3\"", "value 1, $ {}|value 2, $ [1]|value 3, $ \"3\"")]
    public void Values_that_follow_each_other_are_numbered(string text, string expected) =>
        Assert.Equal(
            expected.Split('|'),
            JsonText.Values(Encoding.UTF8.GetBytes(text)).Select(value => $"{value.Path} {value.Element.GetRawText()}")
        );

    private static string Value(Random random, int depth)
    {
        var kind = depth == 0 ? 0 : random.Next(5);
        var items = Enumerable
            .Range(0, kind == 0 ? 0 : random.Next(5))
            .Select(_ => (kind > 2 ? $"{Pick(Gaps)}\"{Pick(FieldNames)}\":" : "") + Value(random, depth - 1))
            .ToList();
        var inside = string.Join(',', items) + (items.Count > 0 && random.Next(2) == 0 ? "," : "") + Pick(Gaps);
        return Pick(Gaps)
            + (
                kind == 0 ? Pick(Scalars)
                : kind > 2 ? $"{{{inside}}}"
                : $"[{inside}]"
            )
            + Pick(Gaps);

        string Pick(string[] choices) => choices[random.Next(choices.Length)];
    }

    private static string Describe(JsonInput input) =>
        string.Join(
            '\n',
            $"{input.Path} {input.Kind} {input.Element.GetRawText()}",
            Attempt(() => string.Join(',', input.Items(1, 3).Select(Describe))),
            Attempt(() => string.Join(',', input.Entries().Select(entry => Describe(entry.Value)))),
            Attempt(() => input.WithFields("a", "b").Required("a").Element.GetRawText()),
            input.Kind == JsonValueKind.Object && !input.Element.GetRawText().Contains("\\ud800\":")
                ? input.Optional("a")?.Element.GetRawText()
                : null
        );

    private static string Attempt(Func<string> read)
    {
        try
        {
            return read();
        }
        catch (InputException refused)
        {
            return refused.Message;
        }
    }
}
