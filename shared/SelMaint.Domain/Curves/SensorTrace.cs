using SelMaint.Contracts.Api;

namespace SelMaint.Domain.Curves;

/// <summary>
/// Thins a sensor's samples to the lowest and highest of each cell of the curve, so that a spike is never lost.
/// </summary>
internal sealed class SensorTrace
{
    private readonly List<(int Cell, CurveSample Low, CurveSample High)> cells = [];
    private CurveSample? latest;

    public void Add(int cell, CurveSample sample)
    {
        latest = sample;
        if (cells is [.., var (last, low, high)] && last == cell)
        {
            cells[^1] = (cell, sample.Value < low.Value ? sample : low, sample.Value > high.Value ? sample : high);
        }
        else
        {
            cells.Add((cell, sample, sample));
        }
    }

    public List<CurveSample> Samples() =>
        [
            .. cells
                .SelectMany(cell => new[] { cell.Low, cell.High })
                .Append(latest!)
                .Distinct()
                .OrderBy(sample => sample.Time),
        ];
}
