namespace SelMaint.Onboarding.Layouts;

internal enum Contents
{
    WorkOrders,
    Failures,
    MeterReadings,
    SensorReadings,
    Assets,
}

/// <summary>What a file holds, and in which columns.</summary>
/// <param name="Unused">Neither a field nor left out by the user.</param>
internal sealed record FileLayout(Contents Contents, Dictionary<Field, int> Fields, List<int> Unused)
{
    /// <summary>The times of day, if the dates have them beside them.</summary>
    public int? Clock { get; init; }

    /// <summary>The sensors to read.</summary>
    public List<int> Sensors { get; init; } = [];

    /// <summary>The columns that could be sensors.</summary>
    public List<string> SensorsOnOffer { get; init; } = [];

    /// <summary>What to ask of this file if no other holds orders.</summary>
    public AmbiguityException? IfNoOrders { get; init; }

    public bool HasOrders => Contents is Contents.WorkOrders or Contents.Failures;
}
