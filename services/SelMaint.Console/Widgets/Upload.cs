using Microsoft.AspNetCore.Components.Forms;
using SelMaint.Platform.Http;

namespace SelMaint.Console.Widgets;

internal static class Upload
{
    /// <exception cref="FormException">There is no file, or it is too large or can no longer be read.</exception>
    public static async Task<byte[]> ReadAsync(IBrowserFile? file, long maxBytes = RequestBody.MaxBytes)
    {
        if (file is not { Size: > 0 } || file.Size > maxBytes)
        {
            throw new FormException(
                file switch
                {
                    null => "Choose a file first.",
                    { Size: 0 } => "The file is empty.",
                    _ => $"The file is larger than {maxBytes >> 20} MiB. "
                        + "The `selmaint` command takes larger ones.",
                }
            );
        }

        try
        {
            var bytes = new byte[file.Size];
            await using var stream = file.OpenReadStream(maxBytes);
            await stream.ReadExactlyAsync(bytes);
            return bytes;
        }
        catch (Exception lost)
            when (lost
                    is IOException
                        or TimeoutException
                        or InvalidOperationException
                        or Microsoft.JSInterop.JSException
            )
        {
            throw new FormException(
                "The file could not be read. If it has changed since you chose it, choose it again."
            );
        }
    }
}
