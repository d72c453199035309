using Microsoft.Extensions.Logging.Abstractions;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Tests.Secrets;

public sealed class SecretBoxTests : IAsyncLifetime
{
    private const string Secret = "correct horse é";
    private const string Owner = "subscription a";
    private static readonly SecretKey Old = new(new string('o', 32));
    private static readonly SecretKey New = new(new string('n', 32));

    private readonly string folder = Directory.CreateTempSubdirectory("selmaint-").FullName;
    private Database database = null!;

    public async ValueTask InitializeAsync() => database = await Database.OpenAsync(null, folder, []);

    public ValueTask DisposeAsync()
    {
        database.Dispose();
        Directory.Delete(folder, recursive: true);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task A_secret_opens_only_for_its_owner_and_only_unchanged()
    {
        var box = Box(keys: Old);
        var stored = await box.SealAsync(Secret, Owner);

        Assert.Equal(Secret, await box.OpenAsync(stored, Owner));
        Assert.NotEqual(stored, await box.SealAsync(Secret, Owner));
        await Assert.ThrowsAsync<SecretKeyException>(() => box.OpenAsync(stored, "subscription b"));
        await Assert.ThrowsAsync<SecretKeyException>(() => box.OpenAsync(stored[..^8], Owner));
    }

    [Fact]
    public async Task A_wrong_key_names_both_fingerprints_and_the_right_one_still_opens_beside_a_newer()
    {
        var stored = await Box(keys: Old).SealAsync(Secret, Owner);

        var error = await Assert.ThrowsAsync<SecretKeyException>(() => Box(keys: New).OpenAsync(stored, Owner));

        Assert.Contains(
            $"encrypted with the key {Old.Fingerprint}, "
                + $"but this process has the key {New.Fingerprint} from --secret-key",
            error.Message
        );
        Assert.Equal(Secret, await Box(keys: [New, Old]).OpenAsync(stored, Owner));
        Assert.Contains(New.Fingerprint, await Box(keys: [New, Old]).SealAsync(Secret, Owner));
    }

    [Fact]
    public async Task Processes_on_one_machine_make_one_private_key_file_between_them()
    {
        var file = new KeyFile(Path.Combine(folder, "here", "secret.key"));

        var made = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(file.ReadOrCreateAsync)));

        Assert.Single(made.SelectMany(keys => keys).DistinctBy(key => key.Fingerprint));
        Assert.True(
            OperatingSystem.IsWindows()
                || File.GetUnixFileMode(file.Path) == (UnixFileMode.UserRead | UnixFileMode.UserWrite)
        );
        Assert.Equal(Secret, await Box("here").OpenAsync(await Box("here").SealAsync(Secret, Owner), Owner));
    }

    [Fact]
    public async Task A_process_on_another_machine_makes_no_key_of_its_own_and_works_once_it_has_the_clusters()
    {
        var stored = await Box("here").SealAsync(Secret, Owner);
        var elsewhere = Box("there");

        var error = await Assert.ThrowsAsync<SecretKeyException>(() => elsewhere.SealAsync(Secret, Owner));

        Assert.Contains($"the key {stored.Split('.')[1]}, but this process has no key in", error.Message);
        Directory.Move(Path.Combine(folder, "here"), Path.Combine(folder, "there"));
        Assert.Equal(Secret, await elsewhere.OpenAsync(stored, Owner));
    }

    [Fact]
    public void A_short_key_is_refused_without_being_shown() =>
        Assert.DoesNotContain("hunter2", Assert.Throws<InputException>(() => new SecretKey("hunter2")).Message);

    private SecretBox Box(string machine = "unused", params SecretKey[] keys) =>
        new(
            new ServerSettings { SecretKeys = keys, Cluster = new ClusterSettings([], "", new Uri("amqp://unused")) },
            database.Store,
            new KeyFile(Path.Combine(folder, machine, "secret.key")),
            NullLogger.Instance
        );
}
