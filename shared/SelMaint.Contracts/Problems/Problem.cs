using System.Collections.ObjectModel;
using System.Text.Json.Serialization;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems.Json;

namespace SelMaint.Contracts.Problems;

public enum Objective
{
    MinCost,
    MaxReliability,
    MinTime,
}

/// <summary>One system at one break: its components, the mission ahead, the limits, and what to make best.</summary>
[JsonConverter(typeof(ProblemConverter))]
public sealed record Problem
{
    public required IReadOnlyDictionary<string, ComponentType> Types { get; init; }

    public required IReadOnlyList<Component> Components { get; init; }

    public required Block Structure { get; init; }

    /// <summary>The parts that a <see cref="NamedBlock"/> can stand for. None of them contains itself.</summary>
    public IReadOnlyDictionary<string, Block> Blocks { get; init; } = ReadOnlyDictionary<string, Block>.Empty;

    public IReadOnlyList<Isolation> Isolation { get; init; } = [];

    public required Mission Mission { get; init; }

    /// <summary>Null when there is one person and all the time in the world.</summary>
    public MaintenanceBreak? Break { get; init; }

    public Costs Costs { get; init; } = new();

    public required Objective Objective { get; init; }

    public double? MinReliability { get; init; }

    public double? Budget { get; init; }

    /// <summary>Above one mission it needs <see cref="Objective.MinCost"/>.</summary>
    public Horizon Horizon { get; init; }

    /// <summary>
    /// Whether the plans made from this design wait for a person's approval before they go out. Solving ignores it.
    /// </summary>
    public bool RequireApproval { get; init; }

    public UsageSettings? Usage { get; init; }

    /// <summary>What costs are shown in.</summary>
    public string? Currency { get; init; }

    /// <summary>For plant with no missions: the days from one break to the next. Solving ignores it.</summary>
    public double? BreakEveryDays { get; init; }

    /// <summary>
    /// What nobody has checked yet: a remark under the path of each such part, as <c>types.pump.lifetime</c>. Solving
    /// ignores it.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Assumed { get; init; }

    /// <summary>Reads a problem file.</summary>
    /// <exception cref="InputException">
    /// It is not a valid problem. The error names the JSON path and the cause.
    /// </exception>
    public static Problem Parse(ReadOnlyMemory<byte> json) => JsonText.Read(json, Read);

    /// <summary>Reads a problem that stands inside other JSON.</summary>
    public static Problem Read(JsonInput input) => ProblemJson.Read(input);
}

/// <summary>
/// From the moment the trigger is failed, its dependents are unusable and cannot propagate a failure.
/// </summary>
public sealed record Isolation(string Trigger, IReadOnlyList<string> Dependents);

/// <param name="Setup">Paid once by a plan that has any action.</param>
/// <param name="LabourPerTime">Paid for each unit of each action's duration.</param>
public sealed record Costs(double Setup = 0, double LabourPerTime = 0)
{
    /// <summary>What a failed mission costs. Only <see cref="Objective.MinCost"/> weighs it.</summary>
    public double Failure { get; init; }
}
