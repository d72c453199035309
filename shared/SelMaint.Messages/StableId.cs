using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace SelMaint.Contracts.Messages;

/// <summary>Ids derived from what they name, so that doing the work twice cannot make two of a thing.</summary>
public static class StableId
{
    // 96 bits, at which a collision among billions of ids is still negligible.
    private const int Bytes = 12;

    /// <param name="parts">Ids, which hold no control characters, and whole numbers.</param>
    public static string Of(string prefix, params IConvertible[] parts)
    {
        var name = string.Join('\n', parts.Select(part => part.ToString(CultureInfo.InvariantCulture)));
        return $"{prefix}_{Convert.ToHexStringLower(Hash(name).AsSpan(0, Bytes))}";
    }

    /// <summary>A number from 0 that is spread evenly over names, and the same in every process.</summary>
    public static int Number(string name, int below) => (int)(BitConverter.ToUInt32(Hash(name)) % below);

    private static byte[] Hash(string name) => SHA256.HashData(Encoding.UTF8.GetBytes(name));
}
