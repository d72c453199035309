using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Console.Models;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;

namespace SelMaint.Console.DesignForms.Editing;

/// <summary>
/// A design while it is edited, as text and as a JSON tree. The forms change only the nodes that they are about, so
/// whatever they do not know stays as it is. The text stays as it was typed until a form changes something.
/// </summary>
internal sealed class DesignDraft
{
    /// <summary>Every edit lays the whole design out and reads it again, which bounds what the forms take.</summary>
    public const int MostCharacters = 1_000_000;

    /// <summary>An empty text stands where a value has yet to be filled in, and the reader refuses it.</summary>
    public const string Blank = """
        {
          "types": {},
          "components": [],
          "structure": { "series": [] },
          "mission": { "duration": "" },
          "objective": "minCost"
        }
        """;

    private const int MostCharactersToUndo = 8 * MostCharacters;
    private const int MostStepsToUndo = 200;

    private static readonly JsonDocumentOptions AsTheReader = new()
    {
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = 2 * JsonText.MaxDepth,
    };

    private readonly List<string> earlier = [];
    private JsonObject? lastTree;
    private string storedText;

    public DesignDraft(string text)
    {
        storedText = text;
        Take(text, TreeOf(text));
        Stored = Problem;
    }

    public event Action? Changed;

    public string Text { get; private set; } = "";

    /// <summary>Null while the text is no JSON object, or is too long.</summary>
    public JsonObject? Tree { get; private set; }

    /// <summary>Null while the reader refuses it.</summary>
    public Problem? Problem { get; private set; }

    /// <summary>As it was opened or last stored.</summary>
    public Problem? Stored { get; private set; }

    /// <summary>Enough of it to draw its structure, if it has that much.</summary>
    public Problem? Drawable { get; private set; }

    /// <summary>In the reader's own terms, for the text.</summary>
    public IReadOnlyList<InputError> Errors { get; private set; } = [];

    /// <summary>In a planner's terms, for the forms.</summary>
    public IReadOnlyList<Fault> Faults { get; private set; } = [];

    public IReadOnlyList<Assumption> Assumed { get; private set; } = [];

    public bool IsChanged => Text != storedText;

    public bool CanUndo => earlier.Count > 0;

    /// <summary>A change by a form, which must refuse before it alters anything.</summary>
    /// <param name="settled">The part that the user has thereby decided on, so that it is no longer assumed.</param>
    public void Edit(Action<JsonObject> change, Place? settled = null)
    {
        var tree = Tree ?? throw new InvalidOperationException("The forms are not shown without a tree.");
        var marks = settled is null ? [] : Assumptions.TouchedBy(tree, settled);
        change(tree);
        Assumptions.Drop(tree, marks);
        Advance(DesignText.Of(tree), tree);
    }

    public void Confirm(Assumption mark) => Edit(tree => Assumptions.Drop(tree, [mark]));

    /// <summary>A change to the text.</summary>
    public void Retype(string text)
    {
        var tree = TreeOf(text);
        if (tree is not null && lastTree is not null && Assumptions.Outdated(lastTree, tree) is [_, ..] marks)
        {
            Assumptions.Drop(tree, marks);
            text = DesignText.Of(tree);
        }

        Advance(text, tree);
    }

    /// <summary>Another design altogether.</summary>
    public void Open(string text)
    {
        lastTree = null;
        Advance(text, TreeOf(text));
    }

    public void Undo()
    {
        if (earlier is [.., var text])
        {
            earlier.RemoveAt(earlier.Count - 1);
            Take(text, TreeOf(text));
        }
    }

    /// <param name="text">What was sent, which later edits may have overtaken.</param>
    public void MarkStored(string text, Problem? problem)
    {
        storedText = text;
        Stored = problem;
    }

    /// <summary>Shows what the server has refused, until the next change.</summary>
    public void Refuse(IReadOnlyList<InputError> errors)
    {
        Errors = errors;
        Faults = Tree is null ? [] : DesignCheck.FaultsIn(Tree, errors);
        Changed?.Invoke();
    }

    private static JsonObject? TreeOf(string text)
    {
        try
        {
            var tree = text.Length > MostCharacters ? null : JsonNode.Parse(text, documentOptions: AsTheReader);

            // Half a character in a name or a text shows only once that is read.
            tree?.ToJsonString(new() { MaxDepth = AsTheReader.MaxDepth });
            return tree as JsonObject;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    private void Advance(string text, JsonObject? tree)
    {
        if (text != Text)
        {
            earlier.Add(Text);
        }

        while (earlier.Count > MostStepsToUndo || earlier.Sum(each => (long)each.Length) > MostCharactersToUndo)
        {
            earlier.RemoveAt(0);
        }

        Take(text, tree);
    }

    private void Take(string text, JsonObject? tree)
    {
        Text = text;
        Tree = tree;
        lastTree = tree ?? lastTree;
        Assumed = tree is null ? [] : Assumptions.In(tree);
        try
        {
            Problem = Problem.Parse(Encoding.UTF8.GetBytes(text));
            Drawable = Problem;
            Refuse([]);
        }
        catch (InputException refused)
        {
            Problem = null;
            Drawable = tree is null ? null : DesignCheck.DrawablePartOf(tree);
            Refuse(refused.Errors);
        }
    }
}
