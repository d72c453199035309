using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.FaultTrees;

/// <summary>
/// Reads the elements of an <see cref="OpenPsaFile"/>, so that every refusal names the file and line.
/// </summary>
internal static class OpenPsaElements
{
    public static string Tag(this XElement element) => element.Name.LocalName;

    public static string Shown(this XElement element) => $"<{Names.Quote(element.Tag())[1..^1]}>";

    public static string Place(this XElement element)
    {
        var file = element.AncestorsAndSelf().Last().Annotation<OpenPsaFile>()!;
        return $"{file.Name}, line {((IXmlLineInfo)element).LineNumber}";
    }

    public static InputException Error(this XElement element, string cause) => new(element.Place(), cause);

    /// <summary>The elements in it, less those that only describe it.</summary>
    public static XElement[] Contents(this XElement element) =>
        [.. element.Elements().Where(inner => inner.Tag() is not ("label" or "attributes"))];

    public static XElement[] Contents(this XElement element, int least, int most = int.MaxValue)
    {
        var contents = element.Contents();
        var wanted = least == most ? $"{least}" : $"{least} or more";
        return contents.Length >= least && contents.Length <= most
            ? contents
            : throw element.Error(
                $"{element.Shown()} must hold {wanted} element{(most == 1 ? "" : "s")}, but has {contents.Length}"
            );
    }

    public static string Text(this XElement element, string attribute) =>
        element.Attribute(attribute)?.Value.Trim()
        ?? throw element.Error($"{element.Shown()} needs the attribute {attribute}");

    public static double Number(this XElement element, string attribute)
    {
        var text = element.Text(attribute);
        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : throw element.Error($"{attribute} must be a finite number, but is {Names.Quote(text)}");
    }

    public static bool Truth(this XElement element) =>
        element.Text("value") switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            var other => throw element.Error($"value must be true or false, but is {Names.Quote(other)}"),
        };
}
