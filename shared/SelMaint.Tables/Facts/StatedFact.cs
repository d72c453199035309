using SelMaint.Contracts.Facts;

namespace SelMaint.Tables.Facts;

/// <summary>A fact as its source gave it.</summary>
/// <param name="Unit">Of the sample or, in a meter reading, of the meter. Null if the source states none.</param>
public readonly record struct StatedFact(Fact Fact, string? Unit = null);
