using System.Text;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Secrets;

/// <summary>
/// Where the keys are when none is given: one a line, the first of them in use, for its owner's eyes only.
/// </summary>
internal sealed class KeyFile(string path)
{
    private const string Name = "secret.key";
    private const int MaxTries = 50;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    public string Path { get; } = System.IO.Path.GetFullPath(path);

    /// <summary>
    /// In the data folder when embedded. A cluster's processes on one machine share one in the user's configuration
    /// folder.
    /// </summary>
    public static KeyFile For(ServerSettings settings)
    {
        var configuration = Environment.GetFolderPath(
            Environment.SpecialFolder.ApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        var folder =
            settings.Cluster is null || configuration.Length == 0
                ? settings.DataFolder
                : System.IO.Path.Combine(configuration, "selmaint");
        return new KeyFile(System.IO.Path.Combine(folder, Name));
    }

    public async Task<SecretKey[]> ReadAsync() => File.Exists(Path) ? await UseAsync(mayCreate: false) : [];

    public Task<SecretKey[]> ReadOrCreateAsync() => UseAsync(mayCreate: true);

    private async Task<SecretKey[]> UseAsync(bool mayCreate)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                var lines = (mayCreate ? Fill() : File.ReadAllText(Path)).Split(
                    '\n',
                    StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
                );
                return Array.ConvertAll(lines, line => new SecretKey(line, Path));
            }
            catch (IOException) when (tries < MaxTries && File.Exists(Path))
            {
                // Another process has it locked while it writes the key.
                await Task.Delay(Pause);
            }
            catch (Exception error)
                when (error is IOException or UnauthorizedAccessException or StartupException or InputException)
            {
                throw new SecretKeyException(
                    $"The key file {Path} cannot be used ({error.GetBaseException().Message}). Mend it, "
                        + "or give a key with --secret-key.",
                    error
                );
            }
        }
    }

    private string Fill()
    {
        DataFolder.Create(System.IO.Path.GetDirectoryName(Path)!);
        var options = new FileStreamOptions
        {
            Mode = FileMode.OpenOrCreate,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var file = new FileStream(Path, options);
        using var reader = new StreamReader(file);
        var text = reader.ReadToEnd();
        if (string.IsNullOrWhiteSpace(text))
        {
            text = $"{SecretKey.NewText()}\n";
            file.Write(Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
        }

        return text;
    }
}
