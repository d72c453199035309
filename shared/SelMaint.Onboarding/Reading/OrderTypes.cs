using System.Runtime.InteropServices;
using SelMaint.Contracts.Input;
using SelMaint.Onboarding.Layouts;
using SelMaint.Tables;

namespace SelMaint.Onboarding.Reading;

/// <summary>Counts the values of the columns that could hold order types, to ask and tell about them.</summary>
internal sealed class OrderTypes
{
    // A column with more different values is no list of order types, unless its name says that it is.
    private const int MostTypes = 12;
    private const int MostNamedTypes = 40;

    private static readonly OrderKind[] Offered =
    [
        OrderKind.PlannedRenewal,
        OrderKind.RenewalAfterFailure,
        OrderKind.RepairAfterFailure,
        OrderKind.Nothing,
    ];

    private readonly string file;
    private readonly TableReader table;
    private readonly List<Candidate> candidates;
    private readonly bool isExplained;

    /// <param name="ruled">The columns by which the user picks orders.</param>
    public OrderTypes(string file, TableReader table, FileLayout layout, HashSet<int> ruled)
    {
        this.file = file;
        this.table = table;
        var isMapped = layout.Fields.TryGetValue(Field.Type, out var mapped);
        isExplained = isMapped || ruled.Count > 0;
        candidates =
        [
            .. from column in isMapped ? layout.Unused.Prepend(mapped) : layout.Unused
            let name = table.Columns[column]
            let isNamed = ruled.Contains(column) || (isMapped ? column == mapped : Field.Type.Suggests(name))
            where name != ""
            select new Candidate(column, name, isNamed),
        ];
    }

    /// <summary>What each type was taken for.</summary>
    public List<string> Account =>
        [
            .. from column in candidates
            where column.IsNamed
            from value in column.Values.Order(StringComparer.Ordinal)
            select column.Account(value),
        ];

    public bool HasNamedColumn => candidates.Exists(column => column.IsNamed && column.Counts.Count > 0);

    /// <summary>Whether the user has said nothing of its order types, though some read like failures.</summary>
    public bool HasUnexplainedFailures =>
        !isExplained && candidates.Exists(column => column.IsNamed && column.Failures.Count > 0);

    public void Count(OrderKind kind) =>
        candidates.RemoveAll(column =>
            column.Add(table.Text(column.Position), kind) > (column.IsNamed ? MostNamedTypes : MostTypes)
        );

    /// <returns>Null if no column looks as if it could tell failures from other work.</returns>
    public AmbiguityException? Question()
    {
        var possible = candidates.FindAll(column => column.Values.Exists(value => value != ""));
        if (possible.Count == 0)
        {
            return null;
        }

        var named = possible.FindAll(column => column.IsNamed);
        var likely = named.Count > 0 ? named : possible.FindAll(column => column.Failures.Count > 0);
        var listed = possible.Select(column =>
            $"{Names.Quote(column.Name)} has {string.Join(", ", column.Values.Select(Names.Quote))}"
        );
        var guess = likely is [{ Failures: [_, ..] failures } column]
            ? $". Perhaps --failure {Names.Quote(OrderRule.Text(column.Name, failures))}"
            : "";
        var refusal = new InputException(
            file,
            "which orders followed a failure? Give --failure Column=value,value, or --failure none. "
                + $"{string.Join("; ", listed)}{guess}"
        );
        return likely is [var only]
            ? new AmbiguityException(
                $"{file}: what did each kind of order do to its component?",
                [
                    .. only.Values.Select(value => Meaning(only, value)),
                    .. possible.Except(likely).SelectMany(Cancellations),
                ],
                refusal
            )
            : new AmbiguityException(file, [WhichColumn(possible)], refusal);
    }

    private static Question WhichColumn(List<Candidate> possible)
    {
        var choices =
            from column in possible
            let values = string.Join(", ", column.Values.Take(MostTypes).Select(Names.Quote))
            select new Choice($"{Names.Quote(column.Name)}: {values}", new Answer(Answer.Map, $"type={column.Name}"));
        var none = new Choice("None: all of it is planned work", new Answer(Answer.Failure, Answer.None));
        return new Question("Which column tells failures from planned work?", [.. choices, none]);
    }

    private static Question Meaning(Candidate column, string value)
    {
        var rule = OrderRule.Text(column.Name, [value]);
        var proposed = KindWords.Propose(column.Name, value);
        var choices = Array.ConvertAll(Offered, kind => new Choice(Label(kind), AnswersFor(kind, column.Name, rule))
        {
            IsProposed = kind == proposed,
        });
        return new Question(column.Describe(value), choices);
    }

    private static IEnumerable<Question> Cancellations(Candidate column) =>
        from value in column.Values.Where(KindWords.IsCancellation)
        let skip = new Answer(Answer.Skip, OrderRule.Text(column.Name, [value]))
        select new Question(column.Describe(value), [new("Not done", skip) { IsProposed = true }, new("Done")]);

    private static string Label(OrderKind kind) =>
        kind switch
        {
            OrderKind.PlannedRenewal => "Renewed as planned",
            OrderKind.RenewalAfterFailure => "Failed, and renewed",
            OrderKind.RepairAfterFailure => "Failed, and only repaired",
            _ => "Nothing, as in an inspection",
        };

    // "None" picks no order, but shows that the question has been answered.
    private static Answer[] AnswersFor(OrderKind kind, string column, string rule) =>
        kind switch
        {
            OrderKind.PlannedRenewal => [new(Answer.Failure, Answer.None), new(Answer.Map, $"type={column}")],
            OrderKind.RenewalAfterFailure => [new(Answer.Failure, rule)],
            OrderKind.RepairAfterFailure => [new(Answer.Failure, rule), new(Answer.Repair, rule)],
            _ => [new(Answer.Failure, Answer.None), new(Answer.Skip, rule)],
        };

    private sealed record Candidate(int Position, string Name, bool IsNamed)
    {
        private readonly Spellings spellings = new();

        public Dictionary<(string Value, OrderKind Kind), int> Counts { get; } = [];

        public List<string> Values => [.. Counts.Keys.Select(key => key.Value).Distinct()];

        public List<string> Failures =>
            Values.FindAll(value =>
                KindWords.Propose(Name, value) is OrderKind.RenewalAfterFailure or OrderKind.RepairAfterFailure
            );

        /// <returns>How many different values it has had.</returns>
        public int Add(string value, OrderKind kind)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(Counts, (spellings.Add(value), kind), out _)++;
            return spellings.Count;
        }

        public string Account(string value)
        {
            var kinds = Counts.Where(each => each.Key.Value == value).OrderByDescending(each => each.Value).ToList();
            var proposed = KindWords.Propose(Name, value) ?? OrderKind.PlannedRenewal;
            var isDoubtful = kinds[0].Key.Kind == OrderKind.PlannedRenewal && proposed != OrderKind.PlannedRenewal;
            var taken = string.Join(", ", kinds.Select(each => $"{each.Value:N0} as {each.Key.Kind.InWords()}"));
            return $"{Name} {Names.Quote(value)}: {taken}{(isDoubtful ? $". It reads like {proposed.InWords()}" : "")}";
        }

        public string Describe(string value) =>
            $"{Name} {Names.Quote(value)} ({Counts.Where(each => each.Key.Value == value).Sum(each => each.Value):N0})";
    }
}
