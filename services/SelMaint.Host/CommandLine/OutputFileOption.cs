using System.CommandLine;
using SelMaint.Contracts.Input;

namespace SelMaint.Host.CommandLine;

/// <summary>
/// A file that a command also writes. Its name must have the format's ending, so a slip cannot overwrite the input.
/// </summary>
internal class OutputFileOption : Option<string>
{
    /// <param name="why">Says what the format is, in an error.</param>
    public OutputFileOption(string flag, string ending, string why, string description)
        : base(flag)
    {
        Description = description;
        HelpName = $"file{ending}";
        Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var path }] && !path.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            {
                result.AddError($"{flag}: {why}, so the file's name must end in {ending}, but is {Names.Quote(path)}");
            }
        });
    }

    /// <summary>Makes the text and saves it, if the user asked for it.</summary>
    public void SaveText(ParseResult parsed, Func<string> text)
    {
        if (parsed.GetValue(this) is not { } path)
        {
            return;
        }

        var content = text();
        try
        {
            File.WriteAllText(path, content);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                path,
                error is DirectoryNotFoundException
                    ? "its folder does not exist"
                    : $"cannot be written: {error.Message}"
            );
        }
    }
}
