namespace SelMaint.Planning.Horizons;

/// <summary>A way of deciding breaks. It is asked by several threads at once.</summary>
internal interface IPolicy
{
    /// <summary>Makes the picks of a choice that has just been opened. False if it found no plan.</summary>
    /// <param name="later">How many missions follow the next one; <see cref="Layers.Endless"/> in the long run.</param>
    bool Choose(BreakChoice choice, int later);

    /// <summary>
    /// What it makes least, in money, for a choice that it has decided and whose picks may have changed since. Infinity
    /// if they break a limit.
    /// </summary>
    double Worth(BreakChoice choice, int later);
}
