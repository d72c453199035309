using SelMaint.Tables.Layout;

namespace SelMaint.Tables.Facts;

/// <summary>
/// A table without a kind or a component has little to show that its other columns are sensors. These are the names
/// under which a field more likely stands there, whose numbers would be lost as samples that nothing weighs.
/// </summary>
internal static class SensorLookalikes
{
    private static readonly (string Field, string[] Keys)[] Usual =
    [
        (
            "meter",
            (
                "meter metre meters metres meer metr mter metter hourmeter hours hrs h runhours runninghours "
                + "operatinghours enginehours flighthours totalhours runtime runningtime operatingtime smu odometer "
                + "odo mileage miles km kilometres kilometers distance cycle cycles landings usage counter reading"
            ).Split(' ')
        ),
        (
            "component",
            (
                "components componentno componentnumber componentname componet compnent comp part partid partno "
                + "partnumber item subsystem"
            ).Split(' ')
        ),
        ("kind", "event eventtype type failure failed".Split(' ')),
        ("sensor", "sensorid sensorname channel tag".Split(' ')),
        ("retract", "retracted retraction".Split(' ')),
        ("confirm", "confirmed".Split(' ')),
    ];

    /// <summary>The field that a column of this name probably holds, if any.</summary>
    public static string? FieldLike(string column)
    {
        string[] keys = [ColumnName.Key(column), ColumnName.Key(ColumnName.Split(column).Name)];
        return Array.Find(Usual, usual => usual.Keys.Intersect(keys).Any()).Field;
    }
}
