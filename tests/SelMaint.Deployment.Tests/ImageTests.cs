using System.Globalization;
using System.Text.RegularExpressions;

namespace SelMaint.Deployment.Tests;

public sealed class ImageTests
{
    [Fact]
    public void It_serves_on_the_port_that_it_exposes_and_checks()
    {
        var port = new Launch(Image.ArgumentsOf("CMD"), new Dictionary<string, string>()).Port.ToString(
            CultureInfo.InvariantCulture
        );

        Assert.Equal([typeof(Host.CommandLine.Cli).Assembly.GetName().Name!], Image.ArgumentsOf("ENTRYPOINT"));
        Assert.Equal([port], Image.All("EXPOSE"));
        Assert.Equal(["healthcheck", port], Image.ArgumentsOf("HEALTHCHECK"));
    }

    [Fact]
    public void It_runs_as_a_numbered_user_other_than_root() =>
        Assert.Matches(@"^[1-9]\d*:[1-9]\d*$", Image.All("USER").Last());

    [Fact]
    public void Its_build_gets_every_file_that_the_projects_name_and_no_secrets()
    {
        var rules = File.ReadAllLines(Repository.PathOf(".dockerignore")).Where(line => !line.StartsWith('#')).ToList();
        var sent = rules
            .Where(rule => rule.StartsWith('!'))
            .Select(rule => Path.GetFullPath(Repository.PathOf(rule[1..])))
            .ToList();
        var named =
            from folder in (string[])["services", "shared"]
            from project in Directory.GetFiles(Repository.PathOf(folder), "*.csproj", SearchOption.AllDirectories)
            from path in Regex.Matches(File.ReadAllText(project), @"Include=""(\.\./[^""]+)""")
            select Path.GetFullPath(path.Groups[1].Value, Path.GetDirectoryName(project)!);

        Assert.Equal("*", rules[0]);
        Assert.All(sent, path => Assert.True(Path.Exists(path), path));
        Assert.NotEmpty(named);
        Assert.All(named, path => Assert.Contains(sent, folder => path.StartsWith(folder, StringComparison.Ordinal)));
    }
}
