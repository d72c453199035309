using System.CommandLine;
using System.Net;
using SelMaint.Contracts.Input;
using SelMaint.Host.Serving;
using SelMaint.Platform.Hosting;

namespace SelMaint.Host.Tests;

public sealed class ServeFlagTests
{
    [Fact]
    public void By_default_it_is_embedded_and_on_loopback()
    {
        var settings = Read();

        Assert.Null(settings.Cluster);
        Assert.All(settings.Urls, url => Assert.True(new Uri(url).IsLoopback));
    }

    [Fact]
    public void A_cluster_process_is_found_where_it_listens_and_never_prints_its_passwords()
    {
        var settings = Read(
            "--roles",
            "Fleet, cbm",
            "--postgres",
            "Host=db;Password=hush",
            "--rabbitmq",
            "amqp://u:hush@mq",
            "--urls",
            "http://127.0.0.7:80"
        );

        Assert.Equal(["fleet", "cbm"], settings.Cluster!.Roles);
        Assert.Equal(IPAddress.Parse("127.0.0.7"), settings.Cluster.Address);
        Assert.DoesNotContain("hush", settings.ToString());
    }

    [Theory]
    [InlineData("--roles fleet", "--postgres: is missing")]
    [InlineData("--postgres Host=db", "--rabbitmq: is missing")]
    [InlineData(
        "--postgres Host=db --rabbitmq http://u:hush@mq",
        "--rabbitmq: must look like amqp://user:password@host:5672/vhost"
    )]
    [InlineData("--urls 5080", "--urls: \"5080\" must look like http://127.0.0.1:5080")]
    [InlineData("--time-limit NaN", "--time-limit: must be a number from 0.001 to 600")]
    [InlineData("--max-backlog 0", "--max-backlog: must be a whole number from 1")]
    [InlineData("--log-format jsno", "--log-format: unknown value \"jsno\"; did you mean \"json\"?")]
    public void A_bad_flag_is_named_with_its_cause(string flags, string expected) =>
        Assert.StartsWith(expected, Assert.Throws<InputException>(() => Read(flags.Split(' '))).Message);

    private static ServerSettings Read(params string[] arguments)
    {
        var command = new Command("serve");
        var flags = new ServeFlags(command);
        return flags.Read(command.Parse(arguments));
    }
}
