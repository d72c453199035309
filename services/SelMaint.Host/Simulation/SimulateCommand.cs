using System.CommandLine;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Host.CommandLine;
using SelMaint.Planning;
using SelMaint.Planning.Simulation;

namespace SelMaint.Host.Simulation;

/// <summary>
/// <c>selmaint simulate</c>: what optimal plans are worth over many missions, beside simpler rules.
/// </summary>
internal sealed class SimulateCommand
{
    private const double MaxTimeLimit = 3600;

    private static readonly SimulationOptions Usual = new();

    private readonly Command command = new(
        "simulate",
        "Compare optimal plans with simpler rules over many simulated missions."
    );
    private readonly Argument<string> file = new("FILE") { Description = "A design or problem; - for stdin." };
    private readonly Option<int?> missions = new("--missions")
    {
        HelpName = "N",
        Description = $"Missions in a run; {Usual.Missions} unless given.",
    };
    private readonly Option<int?> runs = new("--runs")
    {
        HelpName = "N",
        Description = $"Independent runs; {Usual.Runs} unless given.",
    };
    private readonly Option<int?> seed = new("--seed") { HelpName = "number", Description = "Other random numbers." };
    private readonly Option<double?> failureCost = new("--failure-cost")
    {
        HelpName = "cost",
        Description = "The cost of a mission that is not completed.",
    };
    private readonly Option<double?> timeLimit = new("--time-limit")
    {
        HelpName = "seconds",
        Description = "For each plan; 10 unless given.",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print the comparison as JSON." };
    private readonly Terminal terminal;

    private SimulateCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(file);
        Array.ForEach<Option>([missions, runs, seed, failureCost, timeLimit, json], command.Add);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    public static Command Create(Terminal terminal) => new SimulateCommand(terminal).command;

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var options = new SimulationOptions
        {
            Missions = parsed.Within(missions, 1, SimulationOptions.MaxMissions) ?? Usual.Missions,
            Runs = parsed.Within(runs, 2, SimulationOptions.MaxRuns) ?? Usual.Runs,
            Seed = parsed.GetValue(seed) ?? Usual.Seed,
            FailureCost = parsed.Within(failureCost, 0, 1e18) ?? Usual.FailureCost,
            Solve = parsed.Within(timeLimit, 0, MaxTimeLimit) is { } seconds
                ? new SolveOptions { TimeLimit = TimeSpan.FromSeconds(seconds) }
                : Usual.Solve,
            Threads = Environment.ProcessorCount,
        };
        var problem = InputFile.Parse(parsed.GetRequiredValue(file), Problem.Parse).WorkedOut(cancellation);

        // Plans that already weigh failures or look ahead are made for the cost that they are judged by.
        if (parsed.GetValue(failureCost) is { } stated && (problem.Costs.Failure > 0 || problem.Horizon.LooksAhead))
        {
            problem = problem with { Costs = problem.Costs with { Failure = stated } };
        }

        var result = Simulate(problem, options, cancellation);
        terminal.Warn(SimulationText.Warnings(problem, result));
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(result);
        }
        else
        {
            SimulationText.Write(terminal, problem, result);
        }

        return ExitCode.Done;
    }

    private SimulationResult Simulate(Problem problem, SimulationOptions options, CancellationToken cancellation)
    {
        using var line = new ProgressLine(terminal);
        return MissionSimulator.Run(problem, options, Show, cancellation);

        void Show(double share)
        {
            if (line.IsDue)
            {
                line.Show($"Simulating: {100 * share:F0} %");
            }
        }
    }
}
