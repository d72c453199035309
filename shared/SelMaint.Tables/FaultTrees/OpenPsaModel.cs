using System.Xml.Linq;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.FaultTrees;

/// <summary>A gate, a basic event, a house event or a parameter.</summary>
/// <param name="Kind">The tag by which it is mentioned.</param>
/// <param name="Id">Its name, or its whole path if it is private.</param>
/// <param name="Scope">The path of its container, with a dot at the end; empty outside any.</param>
internal sealed record Definition(string Kind, string Id, string Scope, XElement Element)
{
    public const string Gate = "gate";
    public const string BasicEvent = "basic-event";
    public const string HouseEvent = "house-event";
    public const string Parameter = "parameter";

    public override string ToString() => $"{Kind.Replace('-', ' ')} {Names.Quote(Id)}";
}

/// <summary>What the files of a model define, found by name or by path as the format lays down.</summary>
internal sealed class OpenPsaModel
{
    // Events of all kinds share their names, and parameters have their own.
    private readonly Dictionary<(bool IsParameter, string Name), Definition> byId = [];
    private readonly Dictionary<(bool IsParameter, string Path), Definition> byPath = [];

    public OpenPsaModel(IEnumerable<OpenPsaFile> files)
    {
        foreach (var file in files)
        {
            AddContents(file.Load(), scope: "", isPrivate: false);
        }
    }

    /// <summary>In the order of the files.</summary>
    public List<Definition> Definitions { get; } = [];

    public IEnumerable<Definition> All(string kind) => Definitions.Where(definition => definition.Kind == kind);

    /// <summary>What an element such as <c>&lt;gate name="…"/&gt;</c> stands for.</summary>
    /// <param name="within">The definition in which it stands.</param>
    public Definition Resolve(XElement mention, Definition within)
    {
        var kind = mention.Tag() == "event" ? mention.Attribute("type")?.Value : mention.Tag();
        var name = mention.Text("name");
        var found = Find(name, within.Scope, kind == Definition.Parameter);
        if (found is null)
        {
            var known = Definitions.Where(each => kind is null || each.Kind == kind).Select(each => each.Id);
            var unknown = Names.Unknown(kind?.Replace('-', ' ') ?? "event", name, known);
            throw mention.Error($"{unknown} (in {within}). If another file defines it, give that file too");
        }

        return kind is null || found.Kind == kind
            ? found
            : throw mention.Error($"{mention.Shown()} names {found}, which is not of that kind");
    }

    public Definition? Find(string name, string scope = "", bool isParameter = false) =>
        byPath.GetValueOrDefault((isParameter, scope + name))
        ?? byId.GetValueOrDefault((isParameter, name))
        ?? byPath.GetValueOrDefault((isParameter, name));

    private static bool IsPrivate(XElement element, bool byDefault) =>
        element.Attribute("role")?.Value switch
        {
            null => byDefault,
            "private" => true,
            "public" => false,
            var role => throw element.Error($"role must be public or private, but is {Names.Quote(role)}"),
        };

    private static string NameOf(XElement element) =>
        Names.FaultInId(element.Text("name")) is { } fault
            ? throw element.Error($"the name {fault}")
            : element.Text("name");

    private static InputException Unsupported(XElement element)
    {
        var name = element.Attribute("name") is { } given ? $" {Names.Quote(given.Value)}" : "";
        var advice = element.Tag() switch
        {
            "define-CCF-group" => "write each common cause as a basic event of its own",
            "include" => "give that file along with this one",
            _ => "only fault trees and their data are read",
        };
        return element.Error($"{element.Shown()}{name} is not supported; {advice}");
    }

    private void AddContents(XElement container, string scope, bool isPrivate)
    {
        foreach (var element in container.Contents())
        {
            switch (element.Tag())
            {
                case "model-data":
                    AddContents(element, scope, isPrivate);
                    break;
                case "define-fault-tree" or "define-component":
                    AddContents(element, $"{scope}{NameOf(element)}.", IsPrivate(element, isPrivate));
                    break;
                case "define-gate" or "define-basic-event" or "define-house-event" or "define-parameter":
                    Add(element, scope, IsPrivate(element, isPrivate));
                    break;
                default:
                    throw Unsupported(element);
            }
        }
    }

    private void Add(XElement element, string scope, bool isPrivate)
    {
        var name = NameOf(element);
        var definition = new Definition(
            element.Tag()["define-".Length..],
            isPrivate ? scope + name : name,
            scope,
            element
        );
        var isParameter = definition.Kind == Definition.Parameter;
        var earlier = byId.GetValueOrDefault((isParameter, definition.Id))
            ?? byPath.GetValueOrDefault((isParameter, scope + name));
        if (earlier is not null)
        {
            throw element.Error($"{Names.Quote(definition.Id)} is defined twice; first in {earlier.Element.Place()}");
        }

        byId[(isParameter, definition.Id)] = definition;
        byPath[(isParameter, scope + name)] = definition;
        Definitions.Add(definition);
    }
}
