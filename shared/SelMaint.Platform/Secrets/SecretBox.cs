using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Secrets;

/// <summary>
/// Encrypts the passwords and keys that services store. A sealed secret names the fingerprint of its key and opens only
/// for the owner it was sealed for. No key is ever in the database, and so none is in a backup.
/// </summary>
public sealed partial class SecretBox
{
    private const string Format = "v1";

    private readonly ServerSettings settings;
    private readonly Store store;
    private readonly KeyFile file;
    private readonly ILogger log;
    private volatile SecretKey[] keys;

    public SecretBox(ServerSettings settings, Store store, ILogger<SecretBox> log)
        : this(settings, store, KeyFile.For(settings), log) { }

    internal SecretBox(ServerSettings settings, Store store, KeyFile file, ILogger log)
    {
        this.settings = settings;
        this.store = store;
        this.file = file;
        this.log = log;
        keys = [.. settings.SecretKeys];
    }

    private bool UsesFile => settings.SecretKeys.Count == 0;

    /// <summary>Call it outside any transaction.</summary>
    /// <param name="owner">What the secret belongs to, such as <c>subscription crm</c>.</param>
    /// <returns>Text to store.</returns>
    /// <exception cref="SecretKeyException">
    /// The rest of the cluster could not open what this process would seal.
    /// </exception>
    public async Task<string> SealAsync(string secret, string owner)
    {
        var key = await store.WriteAsync(async transaction =>
        {
            await transaction.LockAsync("secret key");
            var agreed = await transaction.FirstOrDefaultAsync<string>("SELECT fingerprint FROM platform_secret_key");
            var chosen = await ChooseAsync(agreed);
            if (chosen.Fingerprint != agreed)
            {
                await transaction.ExecuteAsync("DELETE FROM platform_secret_key");
                await transaction.ExecuteAsync(
                    "INSERT INTO platform_secret_key (fingerprint) VALUES (@Fingerprint)",
                    new { chosen.Fingerprint }
                );
            }

            return chosen;
        });
        return $"{Format}.{key.Fingerprint}.{Convert.ToBase64String(key.Encrypt(secret, owner))}";
    }

    /// <exception cref="SecretKeyException">
    /// This process does not have the key, or the stored text was changed.
    /// </exception>
    public async Task<string> OpenAsync(string sealedSecret, string owner)
    {
        try
        {
            if (sealedSecret.Split('.') is not [Format, var fingerprint, var box])
            {
                throw new FormatException();
            }

            if (Find(fingerprint) is null && UsesFile)
            {
                keys = await file.ReadAsync();
            }

            var key = Find(fingerprint)
                ?? throw Mismatch(
                    $"The secret of {owner} is",
                    fingerprint,
                    "If that key is lost, store the secret again."
                );
            return key.Decrypt(Convert.FromBase64String(box), owner);
        }
        catch (Exception error) when (error is CryptographicException or FormatException)
        {
            throw new SecretKeyException($"The stored secret of {owner} is damaged. Store it again.", error);
        }
    }

    private SecretKey? Find(string fingerprint) => Array.Find(keys, key => key.Fingerprint == fingerprint);

    private async Task<SecretKey> ChooseAsync(string? agreed)
    {
        if (!UsesFile)
        {
            return keys[0];
        }

        keys = await file.ReadAsync();

        // Only an operator's own key may replace a cluster's: one that a process made up would split the cluster in
        // two.
        if (settings.Cluster is not null && agreed is not null && Find(agreed) is null)
        {
            throw Mismatch(
                "This cluster's secrets are",
                agreed,
                "If that key is lost, give every process a new one, and store the secrets again."
            );
        }

        if (keys.Length == 0)
        {
            keys = await file.ReadOrCreateAsync();
            LogMade(file.Path);
        }

        return keys[0];
    }

    private SecretKeyException Mismatch(string subject, string fingerprint, string ifLost)
    {
        var source = UsesFile ? file.Path : "--secret-key";
        var held =
            keys.Length == 0
                ? $"no key in {source}"
                : $"the key {string.Join(" and ", keys.Select(key => key.Fingerprint))} from {source}";
        return new SecretKeyException(
            $"{subject} encrypted with the key {fingerprint}, but this process has {held}. "
                + $"Give it that key with --secret-key or SELMAINT_SECRET_KEY; nothing has been lost. {ifLost}"
        );
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Secrets are encrypted with a new key in {Path}. Keep a copy: "
            + "a backup does not hold it, and a process on another machine needs it as --secret-key."
    )]
    private partial void LogMade(string path);
}
