namespace SelMaint.Platform.Storage;

/// <summary>
/// Sole use of an embedded data folder. The operating system lets go of it when the process ends, however it ends.
/// </summary>
internal sealed class DataFolder : IDisposable
{
    private readonly FileStream claim;

    public DataFolder(string path)
    {
        Create(path);
        try
        {
            claim = new FileStream(
                Path.Combine(path, "selmaint.lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None
            );
        }
        catch (IOException error) when (File.Exists(Path.Combine(path, "selmaint.lock")))
        {
            throw new StartupException(
                $"The data folder {Path.GetFullPath(path)} is in use by another selmaint process. "
                    + "Stop that one, or choose another folder with --data.",
                error
            );
        }
    }

    /// <summary>Makes the folder, for its owner's eyes only, unless it exists.</summary>
    public static void Create(string path)
    {
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path)
                : Directory.CreateDirectory(
                    path,
                    UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StartupException($"The data folder \"{path}\" cannot be used: {error.Message}", error);
        }
    }

    public void Dispose() => claim.Dispose();
}
