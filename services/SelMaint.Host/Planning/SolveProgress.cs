using System.Diagnostics;
using SelMaint.Host.CommandLine;
using SelMaint.Planning;

namespace SelMaint.Host.Planning;

/// <summary>Tells the user that a long solve is still going, and for how much longer at most.</summary>
internal static class SolveProgress
{
    public static T For<T>(Terminal terminal, SolveOptions options, Func<T> solve, Func<bool>? isLearning = null)
    {
        var start = Stopwatch.GetTimestamp();
        var solving = Task.Run(solve);
        using var progress = new ProgressLine(terminal);
        while (Task.WaitAny([solving], millisecondsTimeout: 100) < 0)
        {
            if (progress.IsDue)
            {
                var spent = $"{Stopwatch.GetElapsedTime(start).TotalSeconds:F0} s";
                progress.Show(
                    isLearning?.Invoke() == true
                        ? $"Learning the design: {spent}"
                        : $"Searching: {spent} of at most {options.TimeLimit.TotalSeconds:G4} s"
                );
            }
        }

        return solving.GetAwaiter().GetResult();
    }
}
