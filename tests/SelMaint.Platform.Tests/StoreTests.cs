using System.Collections;
using System.Reflection;
using Microsoft.Data.Sqlite;
using SelMaint.Contracts.Messages;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Tests;

public sealed class StoreTests : IDisposable
{
    private static readonly Migration Notes = new("test.001", "CREATE TABLE test_notes (note text);");
    private static readonly Migration Authors = new("test.002", "ALTER TABLE test_notes ADD author text;");
    private static readonly Migration Samples = new(
        "test.001",
        "CREATE TABLE test_samples (id bigint, sensor text, value double precision, taken_at bigint, count bigint);"
    );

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
    public async Task Rows_are_written_and_read_by_name_whatever_the_order_of_their_columns()
    {
        using var store = await OpenAsync(Samples);
        var noon = new DateTimeOffset(2026, 2, 1, 12, 0, 0, TimeSpan.Zero);
        Sample[] samples = [new(1, null, null, null, null), new(2, "pump", 0.1, noon, 7)];

        await store.WriteAsync(transaction => transaction.InsertManyAsync("test_samples", samples));

        // A computed column that starts with a null has no type in SQLite.
        var read = await store.QueryAsync<Sample>(
            "SELECT count + 0 AS count, taken_at, value, sensor, id FROM test_samples ORDER BY id"
        );
        Assert.Equal(samples, read);
    }

    [Fact]
    public async Task A_statement_for_many_rows_may_name_a_value_twice_and_counts_what_each_row_changed()
    {
        using var store = await OpenAsync(Samples);
        await store.ExecuteAsync("INSERT INTO test_samples (id) VALUES (1)");

        var changed = await store.WriteAsync(transaction =>
            transaction.ExecuteManyAsync(
                "UPDATE test_samples SET sensor = @sensor, count = @id + 10 WHERE id = @id",
                [new { Id = 9, Sensor = "absent" }, new { Id = 1, Sensor = "heat" }]
            )
        );

        Assert.Equal([0, 1], changed);
        Assert.Equal(
            new Sample(1, "heat", null, null, 11),
            await store.FirstOrDefaultAsync<Sample>("SELECT * FROM test_samples")
        );
    }

    [Fact]
    public async Task A_name_that_the_SQL_and_its_rows_do_not_share_is_an_error()
    {
        using var store = await OpenAsync(Samples);

        var reading = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            store.QueryAsync<Sample>("SELECT id, value, taken_at, count FROM test_samples")
        );
        var writing = await Assert.ThrowsAsync<ArgumentException>(() =>
            store.WriteAsync(transaction =>
                transaction.ExecuteManyAsync("DELETE FROM test_samples WHERE id = @key", [new { Id = 1 }])
            )
        );

        Assert.Contains("Sample.Sensor", reading.Message);
        Assert.Contains("@key", writing.Message);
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

    [Fact]
    public async Task Work_that_is_tried_out_stores_and_sends_nothing()
    {
        using var store = await OpenAsync(Notes);
        var written = 0;

        await store.TryOutAsync(async transaction =>
        {
            transaction.Publish(new DesignChanged("tried out", 1));
            written = await transaction.ExecuteAsync("INSERT INTO test_notes VALUES ('tried out')");
        });

        Assert.Equal(1, written);
        Assert.Empty(await store.QueryAsync<string>("SELECT note FROM test_notes"));
        Assert.Equal(0, store.Outbox.Committed.Count);
    }

    // Every later statement searches the connection's list of commands, which it does not show.
    [Fact]
    public async Task Reading_rows_leaves_no_command_on_the_connection()
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        await connection.OpenAsync(TestContext.Current.CancellationToken);
        var commands = (ICollection)
            typeof(SqliteConnection)
                .GetField("_commands", BindingFlags.Instance | BindingFlags.NonPublic)!
                .GetValue(connection)!;

        var rows = await RowReader<Note>.QueryAsync(connection, "SELECT 'read' AS text", null, null);

        Assert.Equal([new Note("read")], rows);
        Assert.Empty(commands);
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

    private sealed record Note(string Text);

    private sealed record Sample(long Id, string? Sensor, double? Value, DateTimeOffset? TakenAt, long? Count);
}
