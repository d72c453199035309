using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;

namespace SelMaint.Onboarding.Layouts;

/// <summary>The reader of tables names the setting that a file leaves open. This puts that as a question.</summary>
internal static partial class TableQuestions
{
    private static readonly (string Setting, string Text, (string Value, string Label)[] Choices)[] Settings =
    [
        (
            "dateOrder",
            "How are dates written?",
            [
                ("dmy", "Day first"),
                ("mdy", "Month first"),
                ("ymd", "Year first"),
                ("excel", "As a spreadsheet's count of days"),
            ]
        ),
        ("decimal", "What is the decimal mark?", [("point", "A point"), ("comma", "A comma")]),
        (
            "encoding",
            "In which script was it saved?",
            [
                ("windows-1252", "Western European"),
                ("windows-1250", "Central European"),
                ("windows-1251", "Cyrillic"),
                ("shift_jis", "Japanese"),
                ("gb18030", "Simplified Chinese"),
            ]
        ),
    ];

    /// <param name="error">Placed within its file.</param>
    public static Exception QuestionOr(InputException error, OnboardingOptions options)
    {
        var (setting, text, choices) = Array.Find(Settings, each =>
            error.Message.Contains(options.Table.Spell(each.Setting)) && options.Given(each.Setting).Count == 0
        );
        if (setting is null)
        {
            return error;
        }

        var question = new Question(
            text,
            [.. choices.Select(choice => new Choice(choice.Label, new Answer(setting, choice.Value)))]
        );
        return new AmbiguityException(Remedy().Replace(error.Message, ""), [question], error);
    }

    [GeneratedRegex(@" \(--[^)]*\)|;[^;]*$")]
    private static partial Regex Remedy();
}
