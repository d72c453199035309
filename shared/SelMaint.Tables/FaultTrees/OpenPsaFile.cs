using System.Xml;
using System.Xml.Linq;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;

namespace SelMaint.Tables.FaultTrees;

/// <summary>One file of a model in the Open-PSA Model Exchange Format.</summary>
/// <param name="Name">What errors call it.</param>
public sealed record OpenPsaFile(string Name, ReadOnlyMemory<byte> Content)
{
    // A formula's level becomes two of JSON, which must stay within a problem file's limit.
    private const int MaxDepth = 60;

    /// <summary>The root element. Nothing outside the file is ever opened.</summary>
    internal XElement Load()
    {
        TextDecoding.RegisterCodePages();
        try
        {
            CheckDepth();
            using var reader = Open();
            var root = XElement.Load(reader, LoadOptions.SetLineInfo);
            root.AddAnnotation(this);
            return root.Tag() == "opsa-mef"
                ? root
                : throw root.Error($"the root must be <opsa-mef>, but is {root.Shown()}");
        }
        catch (XmlException error) when (error.Message.Contains("DTD", StringComparison.Ordinal))
        {
            throw new InputException(Name, "XML with a DTD is not read; take out its <!DOCTYPE …>");
        }
        catch (XmlException error)
        {
            var cause = error.Message.Split($" Line {error.LineNumber}, position")[0];
            throw new InputException($"{Name}, line {Math.Max(1, error.LineNumber)}", $"not valid XML: {cause}");
        }
    }

    private void CheckDepth()
    {
        using var reader = Open();
        while (reader.Read())
        {
            if (reader.Depth >= MaxDepth)
            {
                throw new InputException(
                    $"{Name}, line {((IXmlLineInfo)reader).LineNumber}",
                    $"nested more than {MaxDepth} levels deep"
                );
            }
        }
    }

    private XmlReader Open() =>
        XmlReader.Create(
            new MemoryStream(Content.ToArray()),
            new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Prohibit,
                XmlResolver = null,
                IgnoreComments = true,
                IgnoreWhitespace = true,
                CloseInput = true,
            }
        );
}
