namespace SelMaint.Platform.Storage;

/// <summary>
/// Takes the values of one row, in column order, for the bulk operations of a <see cref="Transaction"/>.
/// </summary>
internal abstract class RowWriter
{
    public abstract RowWriter Text(string? value);

    public abstract RowWriter Whole(long? value);

    public abstract RowWriter Real(double? value);

    public abstract RowWriter Bytes(byte[]? value);

    public RowWriter Time(DateTimeOffset? value) => Whole(value?.UtcTicks);
}
