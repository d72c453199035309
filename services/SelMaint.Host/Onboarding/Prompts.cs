using System.Globalization;
using SelMaint.Host.Api;
using SelMaint.Onboarding;

namespace SelMaint.Host.Onboarding;

/// <summary>Puts questions on a terminal as numbered lists. Enter alone takes what is proposed.</summary>
internal sealed class Prompts(TextReader input, TextWriter output)
{
    /// <exception cref="Contracts.Input.InputException">The input ended first.</exception>
    public List<Answer> Ask(AmbiguityException open)
    {
        Write("");
        Write(open.Message);
        return [.. open.Questions.SelectMany(question => Ask(question, () => input.ReadLine() ?? throw open.Refusal))];
    }

    private static List<Choice>? Chosen(Question question, string line)
    {
        var words = line.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        var numbers = Array.ConvertAll(words, word =>
            int.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : 0
        );
        if (Array.Exists(numbers, number => number < 1 || number > question.Choices.Count))
        {
            return null;
        }

        List<Choice> chosen = numbers is []
            ? [.. question.Choices.Where(choice => choice.IsProposed)]
            : [.. numbers.Distinct().Select(number => question.Choices[number - 1])];
        return question.TakesSeveral || chosen.Count == 1 ? chosen : null;
    }

    private List<Answer> Ask(Question question, Func<string> readLine)
    {
        Write(question.Text);
        foreach (var (index, choice) in question.Choices.Index())
        {
            Write($"  {index + 1}. {choice.Label}");
        }

        var proposed = question.Choices.Index().Where(each => each.Item.IsProposed).Select(each => each.Index + 1);
        var hint = proposed.Any() ? $" [{string.Join(' ', proposed)}]" : "";
        List<Choice>? chosen = null;
        while (chosen is null)
        {
            output.Write($"{(question.TakesSeveral ? "Their numbers" : "Its number")}{hint}: ");
            chosen = Chosen(question, readLine());
        }

        List<Answer> answers = [.. chosen.SelectMany(choice => choice.Answers)];
        if (question.Typed is { } typed)
        {
            Write($"{typed.Label}. One a line, and an empty line to go on:");
            while (readLine().Trim() is { Length: > 0 } line)
            {
                answers.Add(new Answer(typed.Setting, line));
            }
        }

        return answers;
    }

    private void Write(string line) => output.WriteLine(RefusalText.Printable(line));
}
