using System.Net;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.JSInterop;
using SelMaint.Console.Plans;
using SelMaint.Contracts.Results;

namespace SelMaint.Console.Tests.Widgets;

public sealed class ResultTagTests
{
    [Theory]
    [InlineData(0.614, "At most 61.4\u00A0% more risk than the best")]
    [InlineData(2.5, "At most 250\u00A0% more risk than the best")]
    [InlineData(null, "Within 0.36\u00A0% of the best")]
    public async Task An_unproved_plan_shows_its_gap_in_risk_if_it_has_one(double? riskGap, string words)
    {
        var result = new PlanResult
        {
            Status = PlanStatus.Feasible,
            Gap = 0.00358,
            RiskGap = riskGap,
        };
        var parameters = ParameterView.FromDictionary(
            new Dictionary<string, object?> { [nameof(ResultTag.Result)] = result }
        );
        await using var services = new ServiceCollection().AddSingleton<IJSRuntime, NoBrowser>().BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        var html = await renderer.Dispatcher.InvokeAsync(async () =>
            (await renderer.RenderComponentAsync<ResultTag>(parameters)).ToHtmlString()
        );
        Assert.Contains(words, WebUtility.HtmlDecode(html), StringComparison.Ordinal);
    }

    private sealed class NoBrowser : IJSRuntime
    {
        public ValueTask<TValue> InvokeAsync<TValue>(string identifier, object?[]? args) => default;

        public ValueTask<TValue> InvokeAsync<TValue>(
            string identifier,
            CancellationToken cancellationToken,
            object?[]? args
        ) => default;
    }
}
