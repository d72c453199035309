using System.IO.Enumeration;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;

namespace SelMaint.Onboarding.Words;

/// <summary>
/// Finds components in free text by the user's lists of words. Each clause names at most one: that of the longest
/// phrase in it, and among equals that of the list given first.
/// </summary>
internal sealed partial class WordLists(List<Answer> answers)
{
    private const string Anything = "*";

    private readonly List<Phrase> phrases =
    [
        .. answers.Where(answer => answer.Value != Answer.None).SelectMany(Parse).OrderByDescending(LengthOf),
    ];

    private readonly HashSet<Answer> found = [];

    public bool HasLists => phrases.Count > 0;

    public bool TakesEveryRow => phrases.Exists(phrase => phrase.Words is [Anything]);

    /// <summary>The clauses in which the words of several components stood.</summary>
    public int Contested { get; private set; }

    /// <param name="orElse">The name to take if no list has a word of the text.</param>
    public List<string> ComponentsIn(string text, string? orElse)
    {
        List<string> named = [];
        foreach (var words in HasLists ? ClauseEnd().Split(text).Select(Word.Split) : [])
        {
            var present = phrases.FindAll(phrase => LengthOf(phrase) > 0 && phrase.IsIn(words));
            found.UnionWith(present.Select(phrase => phrase.List));
            if (present is [var first, ..])
            {
                named.Add(first.Component);
                Contested += present.Exists(other => other.Component != first.Component && !other.IsIn(first.Words))
                    ? 1
                    : 0;
            }
        }

        if (named.Count == 0 && orElse is not null)
        {
            return [orElse];
        }

        if (named.Count == 0 && phrases.Find(phrase => phrase.Words is [Anything]) is { } rest)
        {
            found.Add(rest.List);
            named.Add(rest.Component);
        }

        return [.. named.Distinct()];
    }

    public void CheckUsed()
    {
        if (phrases.Find(phrase => !phrase.List.IsRemembered && !found.Contains(phrase.List)) is { List: var list })
        {
            throw new InputException(list.Flag, $"no order has any word of {Names.Quote(list.Value)}");
        }
    }

    private static int LengthOf(Phrase phrase) => phrase.Words is [Anything] ? 0 : phrase.Words.Length;

    private static IEnumerable<Phrase> Parse(Answer list)
    {
        var parts = list.Value.Split('=', 2, StringSplitOptions.TrimEntries);
        var component = parts[0];
        if (Names.FaultInId(component) is { } fault)
        {
            throw new InputException(list.Flag, $"must be Name=word,word, and the name {fault}");
        }

        return parts
            .SelectMany(part => part.Split(','))
            .Select(Word.Split)
            .Where(words => words.Length > 0)
            .Select(words => new Phrase(component, words, list));
    }

    [GeneratedRegex(@"[,;&+]|\.\s|\band\b", RegexOptions.IgnoreCase)]
    private static partial Regex ClauseEnd();

    private sealed record Phrase(string Component, string[] Words, Answer List)
    {
        private readonly bool hasWildcard = Array.Exists(Words, word => word.Contains('*'));

        public bool IsIn(string[] text)
        {
            for (var start = 0; start + Words.Length <= text.Length; start++)
            {
                var matched = 0;
                while (matched < Words.Length && Matches(Words[matched], text[start + matched]))
                {
                    matched++;
                }

                if (matched == Words.Length)
                {
                    return true;
                }
            }

            return false;
        }

        private bool Matches(string wanted, string word) =>
            hasWildcard ? FileSystemName.MatchesSimpleExpression(wanted, word) : wanted == word;
    }
}
