using System.Security.Cryptography;
using System.Text;
using SelMaint.Contracts.Input;
using SelMaint.Onboarding;

namespace SelMaint.Host.Onboarding;

/// <summary>What the next run in a folder needs to know.</summary>
/// <param name="Drafted">The digest of each design as it was last drafted, which shows whether it is edited.</param>
/// <param name="Offered">The digests of all designs that the folder has held, any of which a server may have.</param>
internal sealed record SavedRun(
    IReadOnlyDictionary<string, List<string>> Answers,
    KnownNames Names,
    IReadOnlyDictionary<string, string> Drafted,
    IReadOnlyList<string> Offered
)
{
    public static SavedRun None { get; } =
        new(new Dictionary<string, List<string>>(), new([], [], []), new Dictionary<string, string>(), []);

    public static SavedRun Read(JsonInput input)
    {
        var names = input.Required("names");
        return new SavedRun(
            input.Required("answers").Entries().ToDictionary(each => each.Id, each => Texts(each.Value)),
            new(Texts(names.Required("assets")), Texts(names.Required("components")), Texts(names.Required("designs"))),
            input.Required("drafted").Entries().ToDictionary(each => each.Id, each => each.Value.Text()),
            Texts(input.Required("offered"))
        );

        static List<string> Texts(JsonInput list) => [.. list.Items().Select(item => item.Text())];
    }

    public static string DigestOf(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>The saved answers, but for the settings that are given anew.</summary>
    public List<Answer> AnswersBeside(List<Answer> given) =>
        [
            .. from setting in Answers
            where !given.Exists(answer => answer.Setting == setting.Key)
            from value in setting.Value
            select new Answer(setting.Key, value) { IsRemembered = true },
        ];
}
