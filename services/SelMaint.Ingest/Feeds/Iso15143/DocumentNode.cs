using System.Text.Json;
using System.Xml;
using SelMaint.Contracts.Input;

namespace SelMaint.Ingest.Feeds.Iso15143;

/// <summary>
/// JSON and XML as one tree, since vendors differ in all but the names: an attribute is a child, a list is a repeated
/// child, and neither letter case nor namespaces matter.
/// </summary>
internal sealed class DocumentNode(string name, string? text, List<DocumentNode> children)
{
    private const int MaxDepth = 32;

    public string Name => name;

    public string? Text => text;

    public IReadOnlyList<DocumentNode> Children => children;

    public static DocumentNode Parse(byte[] document)
    {
        var first = Array.Find(document, each => each is (byte)'<' or (byte)'{' or (byte)'[');
        return new DocumentNode(
            "",
            null,
            first == '<' ? [ReadXml(document)] : JsonText.Read(document, input => FromJson("", input.Element).ToList())
        );
    }

    public IEnumerable<DocumentNode> All(string name) =>
        Children.Where(child => child.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public string? TextOf(params string[] spellings) =>
        spellings
            .SelectMany(All)
            .Select(child => child.Text?.Trim())
            .FirstOrDefault(text => !string.IsNullOrEmpty(text));

    /// <summary>This node and all below it, in the order of the document.</summary>
    public IEnumerable<DocumentNode> Descend() => Children.SelectMany(child => child.Descend()).Prepend(this);

    private static IEnumerable<DocumentNode> FromJson(string name, JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array when value.GetArrayLength() == 0 => [new DocumentNode(name, null, [])],
            JsonValueKind.Array => value.EnumerateArray().SelectMany(item => FromJson(name, item)),
            JsonValueKind.Object =>
            [
                new DocumentNode(
                    name,
                    null,
                    [.. value.EnumerateObject().SelectMany(field => FromJson(field.Name.TrimStart('@'), field.Value))]
                ),
            ],
            JsonValueKind.Null => [],
            _ => [new DocumentNode(name, value.ToString(), [])],
        };

    private static DocumentNode ReadXml(byte[] document)
    {
        try
        {
            var selfContained = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };
            using var xml = XmlReader.Create(new MemoryStream(document), selfContained);
            xml.MoveToContent();
            return ReadElement(xml);
        }
        catch (XmlException error)
        {
            throw error.Message.Contains("DTD", StringComparison.Ordinal)
                ? new InputException(
                    "document",
                    "has a DTD, which SelMaint refuses; it may be a web page and not a fleet snapshot"
                )
                : new InputException("document", $"not valid XML: {error.Message}");
        }
    }

    private static DocumentNode ReadElement(XmlReader xml)
    {
        if (xml.Depth > MaxDepth)
        {
            throw new InputException("document", $"nested more than {MaxDepth} levels deep");
        }

        var name = xml.LocalName;
        var isEmpty = xml.IsEmptyElement;
        var children = new List<DocumentNode>();
        var texts = new List<string>();
        while (xml.MoveToNextAttribute())
        {
            children.Add(new DocumentNode(xml.LocalName, xml.Value, []));
        }

        while (!isEmpty && xml.Read() && xml.NodeType != XmlNodeType.EndElement)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                children.Add(ReadElement(xml));
            }
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                texts.Add(xml.Value);
            }
        }

        return new DocumentNode(name, texts.Count == 0 ? null : string.Concat(texts), children);
    }
}
