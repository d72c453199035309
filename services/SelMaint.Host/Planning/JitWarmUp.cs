using SelMaint.Contracts.Problems;
using SelMaint.Host.CommandLine;
using SelMaint.Planning;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Host.Planning;

/// <summary>
/// A fresh process spends far longer compiling the planner than running it. Solving a toy problem on another core,
/// while the command line and the user's file are being read, gets much of that compiling done beforehand.
/// </summary>
internal static class JitWarmUp
{
    public static void StartFor(string[] args)
    {
        if (args is ["plan" or "front", _, ..] && Environment.ProcessorCount > 1)
        {
            new Thread(() => WarmUp(writesJson: args.Contains("--json"))) { IsBackground = true }.Start();
        }
    }

    private static void WarmUp(bool writesJson)
    {
        var result = BreakPlanner.Solve(Toy());
        if (writesJson)
        {
            new Terminal(TextWriter.Null, TextWriter.Null).WriteJson(result);
        }
    }

    private static Problem Toy()
    {
        var components = new Component[6];
        var blocks = new Block[6];
        for (var number = 0; number < components.Length; number++)
        {
            components[number] = new($"{number}", "unit") { State = new() { Age = 10 + number } };
            blocks[number] = new ComponentBlock(components[number].Id);
        }

        MaintenanceAction[] actions =
        [
            new("replace", 7, 2) { Effect = new() { Renews = true } },
            new("service", 7, 3)
            {
                Effect = new() { AgeFactor = [0.5] },
                ScaleWithAge = true,
            },
        ];
        return new Problem
        {
            Types = new Dictionary<string, ComponentType> { ["unit"] = new(new WeibullLifetime(2, 30), actions) },
            Components = components,
            Structure = new SeriesBlock([blocks[0], new ParallelBlock(blocks[1..3]), new AtLeastBlock(2, blocks[3..])]),
            Mission = new(new FixedDuration(5)),
            Break = new() { Duration = new FixedDuration(3), Crew = new HiredCrew(1) },
            Objective = Objective.MaxReliability,
            Budget = 20,
        };
    }
}
