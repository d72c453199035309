using System.Text;

namespace SelMaint.Tables.Tests;

public sealed class UnitRowTests
{
    [Theory]
    [InlineData("km/h", 1)]
    [InlineData("n/a", 2)]
    [InlineData("N/A", 2)]
    public void A_missing_value_under_the_header_is_data_and_a_unit_is_not(string cell, int expectedRows)
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes($"speed,note\n{cell},\n5,x\n"));
        using var table = TableReader.Open(stream);

        var rows = 0;
        while (table.Read())
        {
            rows++;
        }

        Assert.Equal(expectedRows, rows);
    }
}
