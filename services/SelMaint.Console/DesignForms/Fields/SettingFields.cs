using static SelMaint.Console.DesignForms.Fields.FieldUnit;

namespace SelMaint.Console.DesignForms.Fields;

/// <summary>The fields of the design as a whole.</summary>
internal static class SettingFields
{
    public static DesignField[] OfUsage { get; } =
    [
        new("usage.unit", "Unit of usage") { Kind = FieldKind.Text, Blank = "h, days, km, cycles…" },
        Option("usage.source", "Usage is counted by", ("meter", "A meter"), ("calendar", "The calendar")),
        new("usage.maxPerDay", "Most in one day", Usage),
    ];

    public static VariantSet MissionLength { get; } = Lengths("mission.duration", "Length of a mission", Usage);

    public static DesignField[] OfMission { get; } =
    [
        new("mission.days", "From break to break", Days) { Blank = "0", Hint = "For hard limits in days." },
        new("breakEveryDays", "Plan a break every", Days) { Hint = "For plant that reports no missions." },
        Option(
            "mission.averaging",
            "Average a varying length",
            ("system", "For the whole asset"),
            ("component", "For each component")
        ),
    ];

    public static VariantSet BreakLength { get; } =
        Lengths("break.duration", "Length of a break", Hours, new Variant("No limit"));

    public static VariantSet Crew { get; } =
        new(
            "break.crew",
            "Crew",
            new Variant("Of a fixed size", new DesignField("break.crew.size", "People") { Blank = "1" }),
            new Variant(
                "Hired as needed",
                new("break.crew.costPerPerson", "Cost of a person", Money) { IsRequired = true },
                new("break.crew.max", "Most people") { Blank = "No limit" }
            )
        );

    public static DesignField Work { get; } =
        Option("break.work", "Tasks are done", ("sequential", "By the crew, in turn"), ("simultaneous", "All at once"));

    public static VariantSet TaskTimes { get; } =
        new(
            "break.taskTimes",
            "Task times",
            new Variant("As stated"),
            new Variant("Random", new DesignField("break.taskTimes.scale", "Gamma scale", Hours) { IsRequired = true })
            {
                Marker = (new("break.taskTimes.distribution", "Task times") { Kind = FieldKind.Text }, "gamma"),
                Hint = "A task's variance is its duration times this scale.",
            }
        );

    public static DesignField Confidence { get; } =
        new("break.confidence", "Chance to end in time") { Kind = FieldKind.Percent, Hint = "Needed if times vary." };

    public static DesignField[] OfOverrun { get; } =
    [
        new("break.extension.max", "May overrun by", Hours) { Blank = "No overrun" },
        new("break.extension.costPerTime", "Cost of an hour's overrun", Money),
    ];

    public static DesignField[] OfCosts { get; } =
    [
        new("currency", "Currency") { Kind = FieldKind.Text, Blank = "EUR, USD…" },
        new("costs.setup", "Set-up of a break", Money) { Blank = "0", Hint = "Paid once, if there is any work." },
        new("costs.labourPerTime", "An hour of labour", Money) { Blank = "0" },
        new("costs.failure", "A failed mission", Money) { Blank = "0", Hint = "Weighed if the aim is least cost." },
    ];

    public static DesignField[] OfAim { get; } =
    [
        Option(
            "objective",
            "Aim",
            ("minCost", "Least cost"),
            ("maxReliability", "Most reliability"),
            ("minTime", "Least time")
        ) with
        {
            IsRequired = true,
        },
        new("minReliability", "Target reliability") { Kind = FieldKind.Percent, Blank = "None" },
        new("budget", "Budget of a break", Money) { Blank = "No limit" },
        new("horizon", "Missions to plan for") { Blank = "1", Hint = "A number, or longRun for the asset's life." },
        new("requireApproval", "Plans wait for approval") { Kind = FieldKind.Flag },
    ];

    public static IEnumerable<DesignField> All =>
        [
            .. new[] { MissionLength, BreakLength, Crew, TaskTimes }.SelectMany(set => set.Fields),
            .. new[] { OfUsage, OfMission, OfOverrun, OfCosts, OfAim }.SelectMany(fields => fields),
            Work,
            Confidence,
        ];

    private static DesignField Option(string path, string label, params (string, string)[] options) =>
        new(path, label) { Kind = FieldKind.Option, Options = _ => options };

    private static VariantSet Lengths(string path, string label, FieldUnit unit, params Variant[] others)
    {
        var min = Of("min", "Shortest");
        var max = Of("max", "Longest");
        Variant[] lengths =
        [
            new("Fixed", new DesignField(path, "Length", unit) { IsRequired = true }),
            Varying("uniform", "Anywhere in a range", min, max),
            Varying("triangular", "Triangular", min, Of("mode", "Likeliest"), max),
            Varying(
                "truncatedNormal",
                "Normal, within a range",
                min,
                max,
                Of("mean", "Mean"),
                Of("sd", "Standard deviation")
            ),
            Varying("empirical", "As in the past", Of("samples", "Past lengths") with { Kind = FieldKind.Samples }) with
            {
                Hint = "Separate them with semicolons: 180; 240; 210.",
            },
        ];
        return new(path, label, [.. others, .. lengths]);

        DesignField Of(string name, string words) => new($"{path}.{name}", words, unit) { IsRequired = true };

        Variant Varying(string name, string words, params DesignField[] fields) =>
            new(words, fields) { Marker = (new($"{path}.distribution", label) { Kind = FieldKind.Text }, name) };
    }
}
