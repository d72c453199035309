using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Host.CommandLine;
using SelMaint.Tables.FaultTrees;

namespace SelMaint.Host.Planning;

/// <summary><c>selmaint convert</c>: a fault tree as a problem.</summary>
internal sealed class ConvertCommand
{
    private readonly Command command = new("convert", "Print an Open-PSA fault tree as a problem.");
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "The XML files of one model; - for stdin.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> top = new("--top")
    {
        HelpName = "GATE",
        Description = "The top event, if the model has several.",
    };
    private readonly Option<double?> mission = new("--mission")
    {
        HelpName = "HOURS",
        Description = "The mission's time; 8760 by default, where any event depends on it.",
    };
    private readonly Terminal terminal;

    private ConvertCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(files);
        Array.ForEach<Option>([top, mission], command.Add);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed), cancellation));
    }

    public static Command Create(Terminal terminal) => new ConvertCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        var hours = parsed.GetValue(mission);
        if (hours is not (null or (> 0 and <= 1e18)))
        {
            throw new InputException(mission.Name, $"must be more than 0 and at most 1e18, but is {hours}");
        }

        var model = Array.ConvertAll(parsed.GetRequiredValue(files), path =>
            InputFile.Parse(path, content => new OpenPsaFile(path, content))
        );
        var tree = OpenPsaConverter.Convert(model, parsed.GetValue(top), hours);
        terminal.Warn(tree.Notices);
        terminal.WriteJson(tree.Problem);
        return ExitCode.Done;
    }
}
