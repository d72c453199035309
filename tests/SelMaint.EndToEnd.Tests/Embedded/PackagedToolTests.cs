namespace SelMaint.EndToEnd.Tests.Embedded;

[Collection(EmbeddedMode.Name)]
public sealed class PackagedToolTests
{
    [Fact]
    public async Task The_packed_tool_installs_outside_the_checkout_and_runs_the_demo()
    {
        var folder = Directory.CreateTempSubdirectory("selmaint-tool-");
        try
        {
            var (packages, tool) = (Path.Combine(folder.FullName, "packages"), Path.Combine(folder.FullName, "tool"));
            (await Shell.RunAsync("dotnet", ["pack", Repository.PathOf("services/SelMaint.Host"), "--no-build", "-c", Shell.Configuration, "-o", packages, "-nodeReuse:false"]))
                .EnsureSuccess();
            (await Shell.RunAsync("dotnet", ["tool", "install", "SelMaint", "--tool-path", tool, "--source", packages, "--no-cache"]))
                .EnsureSuccess();

            var demo = (await Shell.RunAsync(Path.Combine(tool, "selmaint"), ["demo", "--exit", "--json"])).EnsureSuccess();

            var events = demo.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!).ToList();
            var plans = events.Select(each => each["plan"]).OfType<JsonNode>().ToList();
            Assert.Equal(4 * 6, plans.Count);
            Assert.All(plans, plan => Assert.True((string?)plan["status"] == "optimal" && (double)plan["reliability"]! >= 0.97));
            Assert.Contains(plans, plan => plan["actions"]!.AsArray().Count > 1);
            Assert.Contains(events, each => each["alert"] is not null);
            Assert.Equal("", demo.Error);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
