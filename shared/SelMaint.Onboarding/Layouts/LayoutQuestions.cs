using SelMaint.Contracts.Input;
using SelMaint.Tables;

namespace SelMaint.Onboarding.Layouts;

/// <summary>What may have to be asked about the columns of one file.</summary>
internal sealed class LayoutQuestions(string file, TableReader table)
{
    private Choice LeaveOut => new("Leave this file out", new Answer(Answer.Ignore, file));

    private string OrIgnore => $"--ignore {Names.Quote(file)} leaves the file out";

    public AmbiguityException Which(Field field, List<Column> likely)
    {
        var proposed = field switch
        {
            Field.Time => likely.Find(column => FieldNames.HintsAtCompletion(column.Name)),
            Field.Asset or Field.Text => likely.MaxBy(column => column.Values.Count),
            _ => null,
        };
        List<Choice> choices = likely.ConvertAll(column => new Choice(column.WithExamples, Mapping(field, column.Name))
        {
            IsProposed = column == proposed,
        });
        if (field is not (Field.Asset or Field.Time))
        {
            choices.Add(new Choice("None of these", [.. likely.Select(each => new Answer(Answer.Ignore, each.Name))]));
        }

        var names = string.Join(" or ", likely.Select(column => Names.Quote(column.Name)));
        var refusal = table.HeaderError($"the {field.Name()} could be {names}; give --map {field.Name()}=COLUMN");
        return Asking(TextOf(field), choices, refusal);
    }

    public AmbiguityException Missing(Field field, List<Column> possible) =>
        Asking(
            TextOf(field),
            [.. Usable(possible).Select(each => new Choice(each.WithExamples, Mapping(field, each.Name))), LeaveOut],
            table.NoColumn(field.Name(), $"give --map {field.Name()}=COLUMN. {OrIgnore}")
        );

    /// <summary>For a file of assets and dates in which nothing is known to name a component.</summary>
    public AmbiguityException Contents(List<Column> unused)
    {
        var choices =
            from column in Usable(unused).Where(column => !column.HoldsDates)
            let field = column.HoldsNumbers ? Field.Meter : Field.Component
            let role = column.HoldsNumbers ? "A meter's readings" : "Work on the component"
            select new Choice($"{role} in {column.WithExamples}", Mapping(field, column.Name));
        var whole = new Choice("Work on the asset as a whole", new Answer(Answer.Component, "whole=*"));
        var remedy =
            "give --map component=COLUMN, or text= if free text names it, or meter= if it is no list of orders. "
            + $"If each row is about the whole asset, give --component \"whole=*\". {OrIgnore}";
        return Asking("What does a row tell of?", [.. choices, whole, LeaveOut], table.NoColumn("component", remedy));
    }

    private static IEnumerable<Column> Usable(List<Column> columns) =>
        columns.Where(column => column is { Name: not "", Values.Count: > 0 });

    private static Answer Mapping(Field field, string column) => new(Answer.Map, $"{field.Name()}={column}");

    private static string TextOf(Field field) =>
        field switch
        {
            Field.Asset => "Which column names the asset?",
            Field.Time => "Which column says when it happened?",
            Field.Component => "Which column names the component?",
            Field.Design => "Which column names the asset's design?",
            Field.Meter => "Which column has the meter's reading?",
            Field.Cost => "Which column has the cost?",
            Field.Duration => "Which column says how long the work took?",
            _ => "Which column describes the work?",
        };

    private AmbiguityException Asking(string text, List<Choice> choices, InputException refusal) =>
        new(file, [new Question(text, choices)], refusal.Within(file));
}
