using System.CommandLine;
using SelMaint.Contracts.Input;

namespace SelMaint.Host.Charts;

/// <summary>
/// The <c>--plot FILE</c> of a command. Only a name ending in .svg is accepted, so a slip cannot overwrite the input.
/// </summary>
internal sealed class PlotOption : Option<string>
{
    public PlotOption(string description)
        : base("--plot")
    {
        Description = description;
        HelpName = "file.svg";
        Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var path }] && !path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            {
                result.AddError(
                    $"--plot: plots are SVG, so the file's name must end in .svg, but is {Names.Quote(path)}"
                );
            }
        });
    }

    /// <summary>Draws the chart and saves it, if the user asked for it.</summary>
    public void Save(ParseResult parsed, Func<Chart> chart)
    {
        if (parsed.GetValue(this) is not { } path)
        {
            return;
        }

        var svg = SvgChart.Render(chart());
        try
        {
            File.WriteAllText(path, svg);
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
