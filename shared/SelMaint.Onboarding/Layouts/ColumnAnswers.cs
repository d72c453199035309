using SelMaint.Contracts.Input;
using SelMaint.Tables;
using SelMaint.Tables.LifeData;

namespace SelMaint.Onboarding.Layouts;

/// <summary>What the user has said of columns and files, and which of those some file has.</summary>
internal sealed class ColumnAnswers(OnboardingOptions options)
{
    private readonly List<(Field Field, Answer Column)> mapped = options.Given(Answer.Map).ConvertAll(Parse);
    private readonly List<Answer> ignored = options.Given(Answer.Ignore);
    private readonly List<Answer> sensors =
    [
        .. from answer in options.Given(Answer.Sensors)
        from name in NameList.Expand(NameList.Split(answer.Value))
        select answer with
        {
            Value = name,
        },
    ];

    private readonly HashSet<string> found = [Answer.None];

    public IEnumerable<string> Named => mapped.Select(each => each.Column.Value);

    public bool Refuses(Field field) => mapped.Exists(each => each.Field == field && each.Column.Value == Answer.None);

    /// <param name="name">Of a file or a sheet.</param>
    public bool Ignores(string name)
    {
        var naming = ignored.FindAll(answer => answer.Value.Equals(name, StringComparison.OrdinalIgnoreCase));
        found.UnionWith(naming.Select(answer => answer.Value));
        return naming.Count > 0;
    }

    public Dictionary<Field, int> MappedIn(TableReader table)
    {
        var fields = new Dictionary<Field, int>();
        foreach (var (field, name) in mapped)
        {
            foreach (var column in Find([name], table))
            {
                fields.TryAdd(field, column);
            }
        }

        return fields;
    }

    public List<int> IgnoredIn(TableReader table) => Find(ignored, table);

    /// <param name="numeric">The columns that could be sensors.</param>
    public List<int> SensorsIn(TableReader table, List<int> numeric)
    {
        if (numeric.Count > 0 && sensors.Exists(answer => answer.Value == Answer.All))
        {
            found.Add(Answer.All);
            return numeric;
        }

        return [.. Find(sensors, table).Distinct()];
    }

    public void CheckUsed()
    {
        var answers = mapped.Select(each => each.Column).Concat(ignored).Concat(sensors);
        if (answers.FirstOrDefault(answer => !answer.IsRemembered && !found.Contains(answer.Value)) is { } missing)
        {
            var name = Names.Quote(missing.Value);
            throw new InputException(
                missing.Flag,
                missing.Setting switch
                {
                    Answer.Ignore => $"there is no file, sheet or column {name}",
                    Answer.Sensors when missing.Value == Answer.All => "no file holds sensor readings",
                    Answer.Sensors => $"no file of readings has a column {name}",
                    _ => $"no file has a column {name}",
                }
            );
        }
    }

    private static (Field, Answer) Parse(Answer answer)
    {
        if (answer.Value.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, { Length: > 0 } column])
        {
            throw new InputException(answer.Flag, $"must be field=Column, but is {Names.Quote(answer.Value)}");
        }

        var fields = Enum.GetValues<Field>().ToDictionary(field => field.Name(), StringComparer.OrdinalIgnoreCase);
        return fields.TryGetValue(name, out var known)
            ? (known, answer with { Value = column })
            : throw new InputException(answer.Flag, Names.Unknown("field", name, fields.Keys));
    }

    private List<int> Find(List<Answer> names, TableReader table)
    {
        List<int> columns = [];
        foreach (var name in names.Select(answer => answer.Value).Where(name => name != Answer.None))
        {
            if (table.Find(name) is { } column)
            {
                found.Add(name);
                columns.Add(column);
            }
        }

        return columns;
    }
}
