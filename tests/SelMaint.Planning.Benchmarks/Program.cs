using System.Globalization;
using SelMaint.Planning.Benchmarks;

// Exits with 1 if a peer and the planner disagree about an optimum.
switch (args)
{
    case ["peers", .. var rest] when rest.Length <= 2:
        var seconds = rest.Length > 0 ? double.Parse(rest[0], CultureInfo.InvariantCulture) : 5;
        return PeerComparison.Run(TimeSpan.FromSeconds(seconds), only: rest.Length > 1 ? rest[1] : "") ? 0 : 1;
    case ["scale"]:
        ScaleRuns.Run();
        return 0;
    case ["shared", .. var pattern] when pattern.Length <= 1:
        return SharedSupportRuns.Run(only: pattern is [var shapes] ? shapes : "") ? 0 : 1;
    case ["trains"]:
        return TrainComparison.Run() ? 0 : 1;
    default:
        Console.Error.WriteLine(
            "Usage: peers [SECONDS FOR EACH PEER] [PATTERN OF INSTANCE NAMES]   beside HiGHS, SCIP and CP-SAT"
        );
        Console.Error.WriteLine(
            "       scale                                                       very large and very hard problems"
        );
        Console.Error.WriteLine(
            "       shared [PATTERN OF SHAPES]                                  large stages, beside local search"
        );
        Console.Error.WriteLine(
            "       trains                                                      trains in parallel, beside the solvers"
        );
        return 2;
}
