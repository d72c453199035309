namespace SelMaint.Contracts.Problems;

/// <summary>How long a mission or a break lasts: a number, or a distribution with a finite range.</summary>
public abstract record Duration
{
    private protected Duration() { }

    /// <summary>The end of its range, however unlikely that is.</summary>
    public double Longest() =>
        this switch
        {
            FixedDuration certain => certain.Value,
            TruncatedNormalDuration normal => normal.Max,
            UniformDuration uniform => uniform.Max,
            TriangularDuration triangular => triangular.Max,
            _ => ((EmpiricalDuration)this).Samples.Max(),
        };
}

public sealed record FixedDuration(double Value) : Duration;

/// <param name="Mean">The mean before truncation.</param>
/// <param name="Sd">The standard deviation before truncation.</param>
public sealed record TruncatedNormalDuration(double Mean, double Sd, double Min, double Max) : Duration;

public sealed record UniformDuration(double Min, double Max) : Duration;

public sealed record TriangularDuration(double Min, double Mode, double Max) : Duration;

/// <summary>Each sample is equally likely.</summary>
public sealed record EmpiricalDuration(IReadOnlyList<double> Samples) : Duration;
