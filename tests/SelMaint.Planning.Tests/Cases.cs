using System.Text;
using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Tests;

namespace SelMaint.Planning.Tests;

internal static class Cases
{
    // No test depends on how busy the machine is.
    public static readonly SolveOptions Patient = new() { TimeLimit = TimeSpan.FromMinutes(5) };

    public static Problem Load(string name) => Problem.Parse(File.ReadAllBytes(Repository.Case($"plan/{name}")));

    public static Problem Parse(string json) => Problem.Parse(Encoding.UTF8.GetBytes(json));

    public static PlanResult Solve(this Problem problem) =>
        BreakPlanner.Solve(problem, Patient, TestContext.Current.CancellationToken);

    public static string Json<T>(T value) => JsonSerializer.Serialize(value, ContractJson.Options);

    public static bool AreSame(PlanResult one, PlanResult other) =>
        Json(one with { SolveMs = 0 }) == Json(other with { SolveMs = 0 });

    public static Dictionary<string, string> Choices(this PlanResult result) =>
        result.Actions.ToDictionary(action => action.Component, action => action.Action);
}
