using System.Text.Json;
using SelMaint.Host.Serving;

namespace SelMaint.Deployment.Tests;

/// <summary>What <c>deploy/Dockerfile</c> says.</summary>
internal static class Image
{
    private static readonly ILookup<string, string> Instructions = File.ReadAllText(
            Repository.PathOf("deploy/Dockerfile")
        )
        .Replace("\\\n", "", StringComparison.Ordinal)
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line.Split(' ', 2))
        .ToLookup(words => words[0], words => words[^1]);

    public static string Name { get; } = $"selmaint:{typeof(Services).Assembly.GetName().Version!.ToString(3)}";

    public static IEnumerable<KeyValuePair<string, string>> Variables =>
        All("ENV")
            .SelectMany(line => line.Split(' '))
            .Select(pair => pair.Split('=', 2))
            .Select(pair => KeyValuePair.Create(pair[0], pair[1]));

    public static IEnumerable<string> All(string instruction) => Instructions[instruction];

    public static string[] ArgumentsOf(string instruction) =>
        JsonSerializer.Deserialize<string[]>(
            All(instruction).Last() is var line ? line[line.IndexOf('[', StringComparison.Ordinal)..] : ""
        )!;
}
