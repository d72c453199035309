using System.Security.Cryptography;
using System.Text;
using SelMaint.Contracts.Input;

namespace SelMaint.Platform.Secrets;

/// <summary>An AES-256-GCM key, derived from random text that the operator keeps.</summary>
public sealed class SecretKey
{
    private const int MinLength = 32;
    private const int KeyBytes = 32;
    private const int NonceBytes = 12;
    private const int TagBytes = 16;
    private const int FingerprintBytes = 6;

    private readonly byte[] key;

    /// <param name="place">Where the text came from, for the error.</param>
    /// <exception cref="InputException">The text is too short to be a key.</exception>
    public SecretKey(string text, string place = "--secret-key")
    {
        if (text.Length < MinLength)
        {
            throw new InputException(
                place,
                $"a key must be at least {MinLength} random characters; `openssl rand -base64 32` makes one"
            );
        }

        key = Derive(text, "selmaint secrets 1"u8, KeyBytes);
        Fingerprint = Convert.ToHexStringLower(Derive(text, "selmaint fingerprint 1"u8, FingerprintBytes));
    }

    /// <summary>Names the key without giving it away.</summary>
    public string Fingerprint { get; }

    internal static string NewText() => Convert.ToBase64String(RandomNumberGenerator.GetBytes(KeyBytes));

    /// <returns>The nonce, the tag and the cipher text, in that order.</returns>
    public byte[] Encrypt(string secret, string owner)
    {
        var plain = Encoding.UTF8.GetBytes(secret);
        var box = new byte[NonceBytes + TagBytes + plain.Length];
        RandomNumberGenerator.Fill(box.AsSpan(0, NonceBytes));
        using var cipher = new AesGcm(key, TagBytes);
        cipher.Encrypt(
            box.AsSpan(0, NonceBytes),
            plain,
            box.AsSpan(NonceBytes + TagBytes),
            box.AsSpan(NonceBytes, TagBytes),
            Encoding.UTF8.GetBytes(owner)
        );
        return box;
    }

    /// <exception cref="CryptographicException">The box was changed, or belongs to another owner.</exception>
    public string Decrypt(ReadOnlySpan<byte> box, string owner)
    {
        var plain =
            box.Length >= NonceBytes + TagBytes
                ? new byte[box.Length - NonceBytes - TagBytes]
                : throw new CryptographicException();
        using var cipher = new AesGcm(key, TagBytes);
        cipher.Decrypt(
            box[..NonceBytes],
            box[(NonceBytes + TagBytes)..],
            box.Slice(NonceBytes, TagBytes),
            plain,
            Encoding.UTF8.GetBytes(owner)
        );
        return Encoding.UTF8.GetString(plain);
    }

    private static byte[] Derive(string text, ReadOnlySpan<byte> purpose, int length) =>
        HKDF.DeriveKey(HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(text), length, info: purpose.ToArray());
}
