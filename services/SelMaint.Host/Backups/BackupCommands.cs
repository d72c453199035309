using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Host.CommandLine;
using SelMaint.Host.Serving;
using SelMaint.Platform.Backups;
using SelMaint.Platform.Storage;

namespace SelMaint.Host.Backups;

/// <summary><c>selmaint export</c> and <c>selmaint import</c>.</summary>
internal static class BackupCommands
{
    public static Command CreateExport(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "Where to write the backup, such as selmaint.jsonl.gz.",
        };
        var command = new Command(
            "export",
            "Write everything that is stored to one file, as a backup or for a move. Servers may keep running."
        )
        {
            file,
        };
        var store = new StoreFlags(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(file);
                var postgres = store.Postgres.Text(parsed);
                var folder = store.DataFolder(parsed);
                if (postgres is null && !Database.ExistsIn(folder))
                {
                    throw new InputException("--data", $"{Path.GetFullPath(folder)} holds no SelMaint data");
                }

                using var database = await Database.OpenAsync(postgres, folder, Services.All);
                var rows = await ReplaceAsync(path, async target =>
                {
                    using var progress = new ProgressLine(terminal);
                    return await Export.WriteAsync(
                        database.Store,
                        Services.All,
                        target,
                        Report(progress, "Exporting"),
                        cancellation
                    );
                });
                await terminal.Out.WriteLineAsync($"Exported {rows:N0} rows to {path}.");
                return ExitCode.Done;
            }
        );
        return command;
    }

    public static Command CreateImport(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A file written by `selmaint export`." };
        var command = new Command("import", "Load an exported file into a new data folder or an empty database.")
        {
            file,
        };
        var store = new StoreFlags(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var backup = InputFile.Open(parsed.GetRequiredValue(file));
                long rows;
                using (var progress = new ProgressLine(terminal))
                {
                    rows = await Import.ReadAsync(
                        backup,
                        store.Postgres.Text(parsed),
                        store.DataFolder(parsed),
                        Services.All,
                        Report(progress, "Importing"),
                        cancellation
                    );
                }

                await terminal.Out.WriteLineAsync($"Imported {rows:N0} rows.");
                return ExitCode.Done;
            }
        );
        return command;
    }

    private static Action<long> Report(ProgressLine progress, string doing) =>
        rows =>
        {
            if (progress.IsDue)
            {
                progress.Show($"{doing}: {rows:N0} rows");
            }
        };

    // An earlier backup of the same name is replaced only by one that is whole and on disk.
    private static async Task<long> ReplaceAsync(string path, Func<Stream, Task<long>> write)
    {
        var partial = $"{path}.partial";
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            long rows;
            await using (var target = new FileStream(partial, options))
            {
                rows = await write(target);
                target.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
            return rows;
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
