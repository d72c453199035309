using SelMaint.Contracts.Input;

namespace SelMaint.Host.CommandLine;

/// <summary>
/// Opens the files named on the command line, so that any trouble with one is bad input that names it.
/// </summary>
internal static class InputFile
{
    private const int MaxWholeFileBytes = 256 * 1024 * 1024;

    /// <summary>Opens a file, or standard input for <c>-</c>.</summary>
    public static Stream Open(string path)
    {
        try
        {
            return path == "-"
                ? System.Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                path,
                error switch
                {
                    _ when Directory.Exists(path) => "is a folder, not a file",
                    FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
                    _ => $"cannot be read: {error.Message}",
                }
            );
        }
    }

    /// <summary>Reads a whole file and parses it, adding the file's name to any error.</summary>
    public static T Parse<T>(string path, Func<ReadOnlyMemory<byte>, T> parse)
    {
        var bytes = ReadWhole(path);
        try
        {
            return parse(bytes);
        }
        catch (InputException error)
        {
            throw error.Within(path);
        }
    }

    private static ReadOnlyMemory<byte> ReadWhole(string path)
    {
        using var file = Open(path);
        using var whole = new MemoryStream();
        var block = new byte[1 << 16];
        while (file.Read(block) is > 0 and var length)
        {
            whole.Write(block, 0, length);
            if (whole.Length > MaxWholeFileBytes)
            {
                throw new InputException(path, $"is larger than the limit of {MaxWholeFileBytes >> 20} MB");
            }
        }

        return whole.GetBuffer().AsMemory(0, (int)whole.Length);
    }
}
