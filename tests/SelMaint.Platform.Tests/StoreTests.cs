using SelMaint.Contracts.Messages;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Tests;

public sealed class StoreTests : IDisposable
{
    private static readonly Migration Notes = new("test.001", "CREATE TABLE test_notes (note text);");
    private static readonly Migration Authors = new("test.002", "ALTER TABLE test_notes ADD author text;");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("selmaint-store-");

    [Fact]
    public async Task A_message_is_stored_only_with_its_commit_and_takes_effect_once_however_often_it_arrives()
    {
        using var store = await OpenAsync(Notes);
        await Assert.ThrowsAsync<InvalidDataException>(() =>
            store.WriteAsync(transaction =>
            {
                transaction.Publish(new DesignChanged("rolled back", 1));
                throw new InvalidDataException();
            })
        );
        await store.WriteAsync(transaction =>
        {
            transaction.Publish(new DesignChanged("committed", 1));
            return Task.CompletedTask;
        });
        var id = Assert.Single(await store.QueryAsync<string>("SELECT id FROM platform_messages"));

        await Assert.ThrowsAsync<InvalidDataException>(() =>
            new IncomingMessage<string>(id, "", store).CommitAsync(_ => throw new InvalidDataException())
        );
        foreach (var arrival in (string[])["first", "second"])
        {
            await new IncomingMessage<string>(id, "", store).CommitAsync(transaction =>
                transaction.ExecuteAsync("INSERT INTO test_notes VALUES (@arrival)", new { arrival })
            );
        }

        Assert.Equal(["first"], await store.QueryAsync<string>("SELECT note FROM test_notes"));
    }

    [Fact]
    public async Task An_upgrade_keeps_the_data_and_an_older_release_then_refuses_it()
    {
        using (var old = await OpenAsync(Notes))
        {
            await old.ExecuteAsync("INSERT INTO test_notes VALUES ('kept')");
        }

        using (var upgraded = await OpenAsync(Notes, Authors))
        {
            Assert.Equal(
                [("kept", null)],
                await upgraded.QueryAsync<(string, string?)>("SELECT note, author FROM test_notes")
            );
        }

        Assert.Contains("newer SelMaint", (await Assert.ThrowsAsync<StartupException>(() => OpenAsync(Notes))).Message);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private async Task<Store> OpenAsync(params Migration[] migrations)
    {
        var store = new SqliteStore(
            folder.FullName,
            new Outbox(
                [QueueBinding.Of<DesignChanged, Listener>("test")],
                hasPublicExchange: false,
                TimeProvider.System
            )
        );
        await store.MigrateAsync([.. Migration.In([]), .. migrations]);
        return store;
    }

    private sealed class Listener : IHandler<DesignChanged>
    {
        public Task HandleAsync(IncomingMessage<DesignChanged> incoming, CancellationToken cancellation) =>
            Task.CompletedTask;
    }
}
