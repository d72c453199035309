using System.CommandLine;
using System.Text.RegularExpressions;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using SelMaint.Host.CommandLine;

namespace SelMaint.Release.Tests.Manual;

/// <summary>
/// Whatever the manual names must exist, in its prose and in the examples that cannot be run as much as in those that
/// are.
/// </summary>
public sealed partial class ReferenceTests
{
    private static readonly RootCommand Commands = Cli.Commands(new Terminal(TextWriter.Null, TextWriter.Null));

    public static TheoryData<string> Pages => [.. ManualPage.Names];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file_and_a_heading(string page) =>
        Assert.All(
            new ManualPage(page)
                .Document.Descendants<LinkInline>()
                .Select(link => link.Url!)
                .Where(url => !url.Contains("://", StringComparison.Ordinal)),
            url =>
            {
                var parts = url.Split('#');
                var target = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);

                Assert.True(Path.Exists(Repository.PathOf(target)), $"There is no {target}.");
                Assert.All(parts[1..], anchor =>
                    Assert.Contains(
                        anchor,
                        new ManualPage(target)
                            .Document.Descendants<HeadingBlock>()
                            .Select(heading => heading.GetAttributes().Id)
                    )
                );
            }
        );

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_command_and_flag_exists(string page) =>
        Assert.All(CodeIn(page).SelectMany(code => Call().Matches(code)), call =>
        {
            var words = call.Groups["words"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var command = Commands.Parse(words).CommandResult.Command;
            var flags = command
                .Options.Concat(command.Parents.OfType<Command>().SelectMany(parent => parent.Options))
                .Select(option => option.Name);

            Assert.NotSame(Commands, command);
            Assert.Empty(Flag().Matches(call.Value).Select(flag => flag.Value).Except([.. flags, "--help"]));
        });

    // A pattern that found nothing would let every page pass.
    [Fact]
    public void The_patterns_find_the_manuals_commands_flags_and_routes()
    {
        var code = ManualPage.Names.SelectMany(CodeIn).ToList();
        var calls = code.SelectMany(each => Call().Matches(each));

        Assert.Contains("--design", calls.SelectMany(call => Flag().Matches(call.Value)).Select(flag => flag.Value));
        Assert.Contains("/v1/facts", code.SelectMany(each => Route().Matches(each)).Select(route => route.Value));
    }

    [Fact]
    public void The_page_of_commands_has_them_all() =>
        Assert.All(Commands.Subcommands, command =>
            Assert.Contains(CodeIn("docs/commands.md"), code => code.Split(' ')[0] == command.Name)
        );

    private static IEnumerable<string> CodeIn(string name)
    {
        var page = new ManualPage(name);
        return page
            .Examples.Where(example => example.Language == "sh")
            .Select(example => example.Text.Replace("\\\n", "", StringComparison.Ordinal))
            .Concat(page.Document.Descendants<CodeInline>().Select(code => code.Content));
    }

    [GeneratedRegex(@"(?<=^|\| |\$\()selmaint (?<words>[a-z][^|#)\n]*)", RegexOptions.Multiline)]
    private static partial Regex Call();

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Flag();

    [GeneratedRegex(@"/v1(/[\w{}$-]+)+")]
    private static partial Regex Route();

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Parameter();

    [Collection<SharedServer>]
    public sealed class Routes(SharedServer.Fixture server)
    {
        [Theory]
        [MemberData(nameof(Pages), MemberType = typeof(ReferenceTests))]
        public void Every_route_exists(string page)
        {
            var routes = server.OpenApi["paths"]!
                .AsObject()
                .Select(path => $"^{Parameter().Replace(path.Key, "[^/]+")}$")
                .ToList();

            Assert.All(CodeIn(page).SelectMany(code => Route().Matches(code)), path =>
                Assert.True(routes.Exists(route => Regex.IsMatch(path.Value, route)), $"There is no route {path}.")
            );
        }
    }
}
