using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Xml.Linq;

namespace SelMaint.Platform.OpenApi;

/// <summary>
/// The summaries of types and members, from the XML files beside the assemblies. The framework's own support for them
/// sees only the projects that this one refers to, which the services are not.
/// </summary>
internal sealed class DocComments
{
    private readonly ConcurrentDictionary<Assembly, ILookup<string, XElement>> summaries = new();

    public string? Of(MemberInfo member)
    {
        var type = member as Type ?? member.DeclaringType!;
        var owner = (type.IsGenericType ? type.GetGenericTypeDefinition() : type).FullName!.Replace('+', '.');
        var id = member switch
        {
            Type => $"T:{owner}",
            FieldInfo => $"F:{owner}.{member.Name}",
            _ => $"P:{owner}.{member.Name}",
        };
        return summaries.GetOrAdd(type.Assembly, Load)[id].FirstOrDefault() is { } summary
            ? string.Join(
                ' ',
                string.Concat(summary.Nodes().Select(TextOf))
                    .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            )
            : null;
    }

    private static ILookup<string, XElement> Load(Assembly assembly)
    {
        var file = Path.Combine(AppContext.BaseDirectory, $"{assembly.GetName().Name}.xml");
        return (
            File.Exists(file) ? XDocument.Load(file, LoadOptions.PreserveWhitespace).Descendants("summary") : []
        ).ToLookup(summary => (string?)summary.Parent!.Attribute("name") ?? "");
    }

    private static string TextOf(XNode node) =>
        node switch
        {
            XText text => text.Value,
            XElement { IsEmpty: true, FirstAttribute.Value: var target } =>
                $"`{JsonNamingPolicy.CamelCase.ConvertName(target.Split('(')[0].Split('.')[^1])}`",
            XElement { Name.LocalName: "c" } code => $"`{code.Value}`",
            XElement other => other.Value,
            _ => "",
        };
}
