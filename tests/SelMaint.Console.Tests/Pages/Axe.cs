using Deque.AxeCore.Commons;
using Microsoft.Playwright;

namespace SelMaint.Console.Tests.Pages;

/// <summary>
/// Runs all of axe's default rules of accessibility. Its own driver for Playwright loads axe twice for every check,
/// once in a new tab, and brings back a description of every element that passed.
/// </summary>
internal static class Axe
{
    private const string Check = """
        async () => (await axe.run({ resultTypes: ['violations'] })).violations
            .flatMap(rule => rule.nodes.map(node => `${rule.id} in ${node.html} ${node.any[0]?.message ?? ''}`))
        """;

    private static readonly string Script = new BundledAxeScriptProvider().GetScript();

    public static async Task<string[]> ViolationsAsync(IPage page)
    {
        foreach (var frame in page.Frames)
        {
            if (!await frame.EvaluateAsync<bool>("'axe' in window"))
            {
                await frame.EvaluateAsync(Script);
            }
        }

        return await page.EvaluateAsync<string[]>(Check);
    }
}
