using System.Security.Cryptography;
using System.Text;

namespace SelMaint.Platform.Access;

/// <summary>The text of an API key.</summary>
public static class KeySecret
{
    public const int MinLength = 32;

    private const int MaxLength = 512;
    private const int MinDifferentCharacters = 8;

    // The prefix lets a secret scanner find a leaked key. 43 of 62 characters hold 256 bits.
    private const string Prefix = "selmaint_";
    private const string Alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

    // About 256 bits, in letters and digits.
    private const int RandomLength = 43;

    public static string Generate() => Prefix + RandomNumberGenerator.GetString(Alphabet, RandomLength);

    /// <summary>
    /// Why a text that an operator chose cannot be a key, or null if it can. The answer never quotes it.
    /// </summary>
    public static string? FaultIn(string secret) =>
        secret switch
        {
            { Length: < MinLength or > MaxLength } =>
                $"must be from {MinLength} to {MaxLength} characters long, but has {secret.Length}",
            _ when secret.AsSpan().ContainsAnyExceptInRange('!', '~') => "must be printable ASCII without spaces",
            _ when secret.Distinct().Count() < MinDifferentCharacters => "is too easy to guess",
            _ => null,
        };

    // A slow, salted hash protects what can be guessed. A long random key cannot be, and it is checked on every
    // request.
    internal static string Hash(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}
