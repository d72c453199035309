namespace SelMaint.EndToEnd.Tests.Embedded;

[Collection(EmbeddedMode.Name)]
public sealed class FitRouteTests(EmbeddedFixture fixture)
{
    [Fact]
    public async Task The_query_names_the_columns_and_the_answer_has_the_fits_and_the_observed_shares()
    {
        var log = (await FitAsync("a;b\n10;x\n20;y\n30;x\n40;x\n", "time=a&event=b&failed=x")).EnsureSuccess().Json;

        var exponential = log["fit"]!["fits"]!
            .AsArray()
            .Single(fit => (string?)fit!["lifetime"]!["distribution"] == "exponential")!;
        Assert.Equal(100.0 / 3, (double)exponential["lifetime"]!["mean"]!, 1e-6);
        Assert.Equal(
            ["10 0.75", "30 0.375", "40 0"],
            log["observed"]!.AsArray().Select(step => $"{step!["age"]} {step["reliability"]}")
        );
    }

    [Fact]
    public async Task Histories_are_fitted_with_the_effects_of_their_repairs()
    {
        var file = await File.ReadAllTextAsync(
            Repository.PathOf("examples/lifetimes/repairs.csv"),
            TestContext.Current.CancellationToken
        );

        var log = (await FitAsync(file, "")).EnsureSuccess().Json;

        Assert.StartsWith("Read as histories", (string?)log["reading"]);
        Assert.NotEmpty(log["fit"]!["fits"]![0]!["actions"]!.AsArray());
    }

    [Theory]
    [InlineData("hours,status\n10,failed\n", "tiem=hours", "did you mean \"time\"")]
    [InlineData("hours,status\n10,x\n20,y\n", "", "?failed=")]
    [InlineData("asset,time,meter,kind\na,2020-01-01T00:00:00Z,1,meter\n", "", "holds facts")]
    [InlineData("hours,failed\n10,0\n20,0\n", "", "nothing failed")]
    [InlineData("", "", "empty")]
    public async Task A_refusal_names_its_cause_in_the_terms_of_a_query(string file, string query, string cause)
    {
        var refusal = await FitAsync(file, query);

        Assert.Equal(HttpStatusCode.BadRequest, refusal.Status);
        Assert.Contains(cause, (string?)refusal.Json["detail"]);
        Assert.DoesNotContain("--", (string?)refusal.Json["detail"]);
    }

    private Task<Answer> FitAsync(string file, string query) =>
        fixture.Installation.Api.TryAsync(HttpMethod.Post, $"/v1/fit?{query}", file, "text/csv");
}
