using SelMaint.Contracts.Input;

namespace SelMaint.Tables.LifeData;

public static class TableRows
{
    public const int MaxRows = 10_000_000;

    private const int MaxErrors = 20;

    /// <summary>Reads every row, and refuses the table with all its bad rows at once.</summary>
    internal static void ReadAll(TableReader table, Action readRow, CancellationToken cancellation)
    {
        var errors = new List<InputError>();
        for (var count = 1; errors.Count < MaxErrors && table.Read(); count++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (count > MaxRows)
            {
                throw table.RowError(
                    $"the table has more than the limit of {MaxRows:N0} rows; merge equal rows with a count column"
                );
            }

            try
            {
                readRow();
            }
            catch (InputException refused)
            {
                errors.AddRange(refused.Errors);
            }
        }

        if (errors.Count > 0)
        {
            throw new InputException(errors);
        }
    }
}
