using System.Runtime.InteropServices;
using SelMaint.Contracts.Input;

namespace SelMaint.Onboarding.Words;

/// <summary>Counts the words of the orders in which no component was found, to offer the commonest.</summary>
internal sealed class CommonWords
{
    // A common word turns up long before this many others have.
    private const int MostCounted = 100_000;
    private const int Offered = 30;
    private const int Mentioned = 10;

    private readonly Dictionary<string, (string Spelling, int Orders)> counts = [];

    public bool HasAny => counts.Count > 0;

    public string Note => $"The commonest words in orders that name no component: {InWords(Mentioned)}.";

    public void Count(string text)
    {
        var words = Word.Spelled(text).Select(word => (Key: Word.KeyOf(word), Spelling: word));
        foreach (var (key, spelling) in words.Where(word => Word.CouldNameAPart(word.Key)).DistinctBy(word => word.Key))
        {
            if (counts.Count < MostCounted || counts.ContainsKey(key))
            {
                ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(counts, key, out var isKnown);
                var isShortest = !isKnown || spelling.Length < count.Spelling.Length;
                count = (isShortest ? spelling.ToLowerInvariant() : count.Spelling, count.Orders + 1);
            }
        }
    }

    public AmbiguityException Question(string file, string column)
    {
        var choices = Commonest(Offered)
            .ConvertAll(word => new Choice($"{word.Spelling} ({word.Orders:N0})", List(word.Spelling))
            {
                IsProposed = Word.IsPart(Word.KeyOf(word.Spelling)),
            });
        var question = new Question("Which of its commonest words name a component?", choices)
        {
            TakesSeveral = true,
            Typed = new TypedAnswer(Answer.Component, "Other components with their words, as Bearing=bearing,brg"),
        };
        var subject = $"components are named only in the free text of {Names.Quote(column)}";
        var refusal = new InputException(
            file,
            $"{subject}; give --component Name=word,word for each, or --map component=COLUMN. "
                + $"Its commonest words: {InWords(Offered)}"
        );
        return new AmbiguityException($"{file}: {subject}", [question], refusal);

        static Answer List(string word) => new(Answer.Component, word);
    }

    private string InWords(int most) =>
        string.Join(", ", Commonest(most).Select(word => $"{word.Spelling} ({word.Orders:N0})"));

    private List<(string Spelling, int Orders)> Commonest(int most) =>
        [
            .. counts
                .Values.Where(word => word.Spelling.Length <= Names.MaxIdLength)
                .OrderByDescending(word => word.Orders)
                .ThenBy(word => word.Spelling, StringComparer.Ordinal)
                .Take(most),
        ];
}
