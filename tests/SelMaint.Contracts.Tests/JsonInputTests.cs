using System.Text;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Tests;

public sealed class JsonInputTests
{
    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Reads_every_unicode_encoding_with_comments_and_trailing_commas(string encodingName, bool withMark)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] bytes =
        [
            .. withMark ? encoding.GetPreamble() : [],
            .. encoding.GetBytes("{ /* note */ \"id\": \"Kühler\", }"),
        ];

        Assert.Equal("Kühler", JsonText.Read(bytes, root => root.WithFields("id").Required("id").Id()));
    }

    [Theory]
    [InlineData("""{"parts":[{"agee":1}]}""", "$.parts[0].agee: unknown field \"agee\"; did you mean \"age\"?")]
    [InlineData("""{"parts":[{"age":1},{"age":-2}]}""", "$.parts[1].age: must be 0 or more, but is -2")]
    [InlineData("""{"parts":[{"age":1e999}]}""", "$.parts[0].age: must be a finite number, but is 1e999")]
    [InlineData("""{"parts":[{"age":"3"}]}""", "$.parts[0].age: must be a number, but is the text \"3\"")]
    [InlineData("""{"parts":[{"age":1,"age":2}]}""", "$.parts[0].age: stands twice")]
    [InlineData("""{"parts":[{}]}""", "$.parts[0].age: is required")]
    [InlineData("", "line 1: the input is empty")]
    public void A_refusal_names_the_path_and_the_cause(string json, string expected) =>
        Assert.Equal(expected, Assert.Throws<InputException>(() => ReadAges(Encoding.UTF8.GetBytes(json))).Message);

    [Fact]
    public void Absurd_nesting_is_refused() =>
        Assert.EndsWith(
            "nested more than 128 levels deep",
            Assert.Throws<InputException>(() => ReadAges(Encoding.UTF8.GetBytes(new string('[', 100_000)))).Message
        );

    [Fact]
    public void A_legacy_code_page_is_refused_with_its_line() =>
        Assert.StartsWith(
            "line 2: the text is not UTF-8",
            Assert.Throws<InputException>(() => ReadAges(Encoding.Latin1.GetBytes("{\n\"ü\":1}"))).Message
        );

    private static List<double> ReadAges(byte[] json) =>
        JsonText.Read(json, root =>
            root.Required("parts")
                .Items()
                .Select(part => part.WithFields("age").Required("age").Number(NumberRange.NotNegative))
                .ToList()
        );
}
