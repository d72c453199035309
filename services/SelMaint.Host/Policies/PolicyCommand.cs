using System.CommandLine;
using System.Globalization;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Policies;
using SelMaint.Host.Charts;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Fitting;
using SelMaint.Reliability.Policies;
using Spectre.Console;

namespace SelMaint.Host.Policies;

/// <summary><c>selmaint policy</c>: the best threshold and number of cycles, or what given ones achieve.</summary>
internal sealed class PolicyCommand
{
    private const int IntervalsShown = 20;

    private readonly Command command = new(
        "policy",
        "Find the reliability threshold and number of cycles with the best availability or cost."
    );
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A lifetime with durations or costs, as JSON; - for stdin.",
    };
    private readonly Option<double?> threshold = new("--threshold")
    {
        HelpName = "R",
        Description = "Hold the threshold; 0 runs to failure.",
    };
    private readonly Option<int?> cycles = new("--cycles")
    {
        HelpName = "N",
        Description = "Hold the number of cycles.",
    };
    private readonly Option<string> usageModel = new("--model")
    {
        HelpName = "M",
        Description = "How to count usage: actual (the default), or paper for the published approximation.",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print the policy as JSON." };
    private readonly PlotOption plot = new("Draw the policy among its neighbours, and its cycles.");
    private readonly Terminal terminal;

    private PolicyCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(file);
        Array.ForEach<Option>([threshold, cycles, usageModel, json, plot], command.Add);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    public static Command Create(Terminal terminal) => new PolicyCommand(terminal).command;

    private static string Figures(ThresholdPolicy policy) =>
        string.Join(
            ", ",
            new[]
            {
                policy.CostPerUsage is { } cost ? $"cost {cost:G5} per unit of usage" : null,
                policy.Availability is { } availability ? $"availability {100 * availability:G6} %" : null,
            }.OfType<string>()
        );

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(file);
        var heldThreshold = parsed.GetValue(threshold);
        var heldCycles = parsed.Within(cycles, 1, PolicyModel.CycleLimit);
        if (heldThreshold is not (null or (>= 0 and < 1)))
        {
            throw new InputException(threshold.Name, $"must be at least 0 and less than 1, but is {heldThreshold}");
        }

        var model = ReadModel(path, parsed);
        var policy = PolicyOptimiser.Optimise(model, heldThreshold, heldCycles, cancellation);
        if (policy.MeanUsage is not (> 1e-280 and < 1e280))
        {
            throw new InputException(
                path,
                "the usage between replacements is past the range of numbers; check the lifetime and the hazardFactor"
            );
        }

        var result = PolicyResult.From(model, policy, choseCycles: heldCycles is null);
        terminal.Warn(result.Warnings);
        plot.Save(parsed, () => PolicyChart.Of(model, policy, $"{Headline(policy)}: {Figures(policy)}", cancellation));
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(result);
        }
        else
        {
            WriteText(policy, PolicyOptimiser.Evaluate(model, 0, 1, cancellation), wasChosen: heldThreshold is null);
        }

        return ExitCode.Done;
    }

    private PolicyModel ReadModel(string path, ParseResult parsed)
    {
        var chosen = EnumOptions.Parse<UsageModel>(usageModel.Name, parsed.GetValue(usageModel));
        var model = InputFile.Parse(path, PolicyFile.Parse);
        return chosen switch
        {
            [] => model,
            [var one] => model with { UsageModel = one },
            _ => throw new InputException(usageModel.Name, "takes one model"),
        };
    }

    private static string Headline(ThresholdPolicy policy) =>
        (policy.RunsToFailure, policy.Cycles) switch
        {
            (true, 1) => "Run to failure, then replace",
            (true, _) => $"Run to failure, and replace at failure number {policy.Cycles}",
            (_, 1) => $"Replace at reliability {ThresholdText(policy.Threshold)}",
            _ => $"Service at reliability {ThresholdText(policy.Threshold)}, "
                + $"and replace at the end of cycle {policy.Cycles}",
        };

    // Four digits of the threshold or of its distance from 1, whichever takes more, so that it never rounds to 1.
    private static string ThresholdText(double threshold) =>
        threshold.ToString($"G{Math.Clamp(4 - (int)Math.Log10(1 - threshold), 4, 17)}", CultureInfo.InvariantCulture);

    private void WriteText(ThresholdPolicy policy, ThresholdPolicy onFailure, bool wasChosen)
    {
        var output = terminal.Out;
        output.WriteLine(
            $"{Headline(policy)}{(policy.RunsToFailure && wasChosen ? ": prevention does not pay" : "")}."
        );
        output.WriteLine(
            $"This gives {Figures(policy)}, with {policy.MeanUsage:G5} units of usage between replacements on average."
        );
        if (policy is not { RunsToFailure: true, Cycles: 1 })
        {
            output.WriteLine($"Replacing at every failure, and doing nothing else, gives {Figures(onFailure)}.");
        }

        if (policy.RunsToFailure)
        {
            output.WriteLine("In a design, give the component's type no policy.");
            return;
        }

        var table = new Table()
            .Border(TableBorder.Simple)
            .AddColumns(
                new TableColumn("Cycle").RightAligned(),
                new TableColumn("Usage to threshold").RightAligned(),
                new TableColumn("Then")
            );
        foreach (
            var (index, interval) in policy
                .Intervals.Index()
                .Where(each => each.Index < IntervalsShown - 1 || each.Index == policy.Cycles - 1)
        )
        {
            table.AddRow($"{index + 1}", $"{interval:G6}", index + 1 == policy.Cycles ? "replace" : "service");
        }

        terminal.Results.Write(table);
        output.WriteLine("For the component's type in a design:");
        output.WriteLine(
            $"  \"policy\": {{\"threshold\": {ThresholdText(policy.Threshold)}, \"cycles\": {policy.Cycles}}}"
        );
    }
}
