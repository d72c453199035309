using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Lifetimes;

/// <summary>The life has a density proportional to t^(shape − 1) · exp(−t / scale).</summary>
/// <param name="Shape">
/// More than 0. Above 1 the hazard rate rises towards 1 / scale; below 1 it falls towards it.
/// </param>
/// <param name="Scale">More than 0. The mean life is shape · scale.</param>
public sealed record GammaLifetime(double Shape, double Scale) : Lifetime
{
    private readonly GammaTail tail = new(Guard.Positive(Shape));

    public double Shape { get; } = Shape;

    public double Scale { get; } = Guard.Positive(Scale);

    private protected override double HazardFromNew(double age) => Math.Abs(At(age).LogSurvival);

    private protected override double LogRate(double age) =>
        age == 0
            ? LogSpace.LogPower(double.NegativeInfinity, Shape - 1) - Math.Log(Scale)
            : At(age).LogScaledHazard - Math.Log(age);

    // The closed form cancels far above the mean.
    private protected override double? ClosedResidualLife(double age, double hazardFactor) =>
        hazardFactor == 1 && age / Scale < Shape + 100
            ? Scale * (Shape - (age / Scale) + Math.Exp(At(age).LogScaledHazard))
            : null;

    private (double LogSurvival, double LogScaledHazard) At(double age) =>
        tail.At(age / Scale, LogSpace.LogRatio(age, Scale));
}
