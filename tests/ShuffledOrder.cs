using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer<SelMaint.Tests.ShuffledOrder>]
[assembly: TestClassOrderer<SelMaint.Tests.ShuffledOrder>]
[assembly: TestMethodOrderer<SelMaint.Tests.ShuffledOrder>]
[assembly: TestCaseOrderer<SelMaint.Tests.ShuffledOrder>]
[assembly: TestPipelineStartup<SelMaint.Tests.ShuffledOrder>]

namespace SelMaint.Tests;

/// <summary>
/// Orders tests by a hash of a seed and their names, so any subset keeps the order that it has in the whole run. A
/// negative seed gives the reverse of the positive one.
/// </summary>
internal sealed class ShuffledOrder
    : ITestCollectionOrderer,
        ITestClassOrderer,
        ITestMethodOrderer,
        ITestCaseOrderer,
        ITestPipelineStartup
{
    private const string Variable = "SELMAINT_SHUFFLE";

    private static readonly int Seed = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } given
        ? int.Parse(given, CultureInfo.InvariantCulture)
        : Random.Shared.Next(1, 100_000);

    IReadOnlyCollection<T> ITestCollectionOrderer.OrderTestCollections<T>(IReadOnlyCollection<T> testCollections) =>
        Shuffle(testCollections, each => each.TestCollectionDisplayName);

    IReadOnlyCollection<T?> ITestClassOrderer.OrderTestClasses<T>(IReadOnlyCollection<T?> testClasses)
        where T : default => Shuffle(testClasses, each => each?.TestClassName);

    IReadOnlyCollection<T?> ITestMethodOrderer.OrderTestMethods<T>(IReadOnlyCollection<T?> testMethods)
        where T : default => Shuffle(testMethods, each => each?.MethodName);

    IReadOnlyCollection<T> ITestCaseOrderer.OrderTestCases<T>(IReadOnlyCollection<T> testCases) =>
        Shuffle(testCases, each => each.TestCaseDisplayName);

    // Standard output belongs to the runner, whose caller may be parsing it.
    public async ValueTask StartAsync(IMessageSink diagnosticMessageSink) =>
        await System.Console.Error.WriteLineAsync($"Shuffled with {Variable}={Seed}");

    public ValueTask StopAsync() => ValueTask.CompletedTask;

    private static List<T> Shuffle<T>(IEnumerable<T> items, Func<T, string?> nameOf)
    {
        var shuffled = items.OrderBy(item => Hash($"{Math.Abs(Seed)} {nameOf(item)}")).ToList();
        if (Seed < 0)
        {
            shuffled.Reverse();
        }

        return shuffled;
    }

    private static long Hash(string text) => BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
