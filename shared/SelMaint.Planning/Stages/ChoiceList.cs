namespace SelMaint.Planning.Stages;

/// <summary>One way to treat some components.</summary>
/// <param name="Cost">In the resolution of costs.</param>
/// <param name="Load">In the resolution of loads.</param>
/// <param name="Deferred">How many counted alerts it defers.</param>
/// <param name="Tasks">
/// A sum of hashes of the tasks' durations, where more than their total matters; otherwise 0.
/// </param>
/// <param name="SetId">The options that have an action.</param>
/// <param name="Addition">More of them, which join the set only if the choice is kept.</param>
internal record struct Choice(double Cost, double Load, int Deferred, ulong Tasks, int SetId, int Addition = 0);

/// <summary>
/// Choices, each with the same number of values, all of which are the better the smaller they are. A list is refilled
/// many times.
/// </summary>
internal sealed class ChoiceList
{
    public Choice[] Choices { get; private set; } = [];

    public double[] Values { get; private set; } = [];

    public int Count { get; set; }

    public int Width { get; private set; }

    public Span<double> ValuesOf(int choice) => Values.AsSpan(choice * Width, Width);

    public ChoiceList Clear(int room, int width)
    {
        Count = 0;
        Width = width;
        Choices = Choices.Length >= room ? Choices : new Choice[Math.Max(room, 2 * Choices.Length)];
        Values = Values.Length >= room * width ? Values : new double[Math.Max(room * width, 2 * Values.Length)];
        return this;
    }

    /// <summary>Adds a choice, and returns its values to be filled in.</summary>
    public Span<double> Add(in Choice choice)
    {
        Choices[Count] = choice;
        return ValuesOf(Count++);
    }
}
