using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace SelMaint.Platform.Http;

/// <summary>
/// Markup made from an interpolated string, in which every value is escaped unless it is markup itself.
/// </summary>
public readonly struct Html
{
    private readonly string? markup;

    private Html(string markup) => this.markup = markup;

    public static Html Of(HtmlTemplate template) => new(template.ToString());

    public static Html Join(IEnumerable<Html> parts) => new(string.Concat(parts));

    public override string ToString() => markup ?? "";
}

/// <summary>What the compiler turns the argument of <see cref="Html.Of"/> into.</summary>
[InterpolatedStringHandler]
public readonly struct HtmlTemplate(int literalLength, int formattedCount)
{
    private readonly StringBuilder markup = new(literalLength + (16 * formattedCount));

    public void AppendLiteral(string literal) => markup.Append(literal);

    public void AppendFormatted<T>(T value, string? format = null) =>
        markup.Append(
            value switch
            {
                Html html => html.ToString(),
                IFormattable formattable => WebUtility.HtmlEncode(
                    formattable.ToString(format, CultureInfo.InvariantCulture)
                ),
                _ => WebUtility.HtmlEncode(value?.ToString()),
            }
        );

    public override string ToString() => markup.ToString();
}
