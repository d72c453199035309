namespace SelMaint.Contracts.Input;

/// <summary>The values a number may take, with the words that describe them in an error.</summary>
public sealed record NumberRange(string Description, Func<double, bool> Contains)
{
    public static NumberRange Any { get; } = new("a finite number", _ => true);

    public static NumberRange NotNegative { get; } = new("0 or more", value => value >= 0);

    public static NumberRange Positive { get; } = new("more than 0", value => value > 0);

    public static NumberRange ZeroToOne { get; } = new("from 0 to 1", value => value is >= 0 and <= 1);

    public static NumberRange BetweenZeroAndOne { get; } =
        new("more than 0 and less than 1", value => value is > 0 and < 1);
}
