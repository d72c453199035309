using System.Data;
using DbUp.Engine;
using DbUp.Engine.Output;
using DbUp.Engine.Transactions;
using Npgsql;

namespace SelMaint.Platform.Storage;

/// <summary>
/// Has DbUp work in a transaction that is already open. Behind a pooler only a transaction can hold a lock, and a
/// second connection might wait for ever behind the processes that want that lock.
/// </summary>
internal sealed class MigrationConnection(NpgsqlConnection connection) : IConnectionManager
{
    public TransactionMode TransactionMode { get; set; }

    public bool IsScriptOutputLogged { get; set; }

    public int? ExecutionTimeoutSeconds { get; set; }

    public IDisposable OperationStarting(IUpgradeLog upgradeLog, List<SqlScript> executedScripts) => new Operation();

    public void ExecuteCommandsWithManagedConnection(Action<Func<IDbCommand>> action) =>
        action(connection.CreateCommand);

    public T ExecuteCommandsWithManagedConnection<T>(Func<Func<IDbCommand>, T> actionWithResult) =>
        actionWithResult(connection.CreateCommand);

    // Npgsql splits a script itself.
    public IEnumerable<string> SplitScriptIntoCommands(string scriptContents) => [scriptContents];

    public bool TryConnect(IUpgradeLog upgradeLog, out string errorMessage)
    {
        errorMessage = "";
        return true;
    }

    private sealed class Operation : IDisposable
    {
        // Whoever opened the transaction ends it.
        public void Dispose() { }
    }
}
