using System.CommandLine;
using SelMaint.Platform.Hosting;

namespace SelMaint.Host.Serving;

/// <summary>Where the data is, for <c>serve</c> and for the commands that work on it directly.</summary>
internal sealed class StoreFlags(Command command)
{
    private static readonly string DefaultFolder = new ServerSettings().DataFolder;

    private readonly Setting data = new(
        command,
        "--data",
        "dir",
        $"The folder of an embedded server. Default: ./{DefaultFolder}"
    );

    public Setting Postgres { get; } =
        new(
            command,
            "--postgres",
            "conn",
            "A cluster's database: \"Host=…;Database=…;Username=…;Password=…\" or a postgres:// URL."
        );

    public string DataFolder(ParseResult parsed) => data.Text(parsed) ?? DefaultFolder;
}
