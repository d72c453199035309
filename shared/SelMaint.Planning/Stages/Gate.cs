namespace SelMaint.Planning.Stages;

/// <summary>
/// A node of the structure as the search sees it: a component, or a vote that needs so many of its parts. One that
/// needs none always works. A gate may be a part of many, and each component has just one gate.
/// </summary>
internal sealed class Gate
{
    public Gate(int component)
    {
        Component = component;
        Parts = [];
    }

    public Gate(int needed, Gate[] parts)
    {
        Needed = needed;
        Parts = parts;
    }

    /// <summary>Negative for a vote.</summary>
    public int Component { get; } = -1;

    public int Needed { get; }

    public Gate[] Parts { get; }

    public bool IsSeries => Component < 0 && Needed == Parts.Length;

    public bool IsParallel => Needed == 1;

    /// <summary>Whether anything in it also bears on the system other than through this gate.</summary>
    public bool IsLinked { get; set; }

    /// <summary>This gate and those below it, each once, and each after its parts.</summary>
    /// <param name="opens">Whether the parts of a gate below this one are listed too; by default they are.</param>
    public List<Gate> BottomUp(Func<Gate, bool>? opens = null)
    {
        var listed = new List<Gate>();
        var seen = new HashSet<Gate>();
        List(this, Parts);
        return listed;

        void List(Gate gate, Gate[] parts)
        {
            foreach (var part in parts)
            {
                if (seen.Add(part))
                {
                    List(part, opens?.Invoke(part) == false ? [] : part.Parts);
                }
            }

            listed.Add(gate);
        }
    }

    /// <summary>The gates below this one that are a part more than once.</summary>
    public HashSet<Gate> Shared()
    {
        var seen = new HashSet<Gate>();
        return [.. BottomUp().SelectMany(gate => gate.Parts).Where(part => !seen.Add(part))];
    }

    /// <summary>
    /// The same, with any series in a series and any parallel in a parallel dissolved. Shared gates stay, since a copy
    /// in each of their places could be exponentially large.
    /// </summary>
    public Gate Flattened(HashSet<Gate> shared)
    {
        var done = new Dictionary<Gate, Gate>();
        return Flatten(this);

        Gate Flatten(Gate gate)
        {
            var parts = new List<Gate>(gate.Parts.Length);
            Gather(gate, gate, parts);
            var isPlain = gate.IsSeries || gate.IsParallel;
            Gate[] flat = isPlain && shared.Count > 0 ? [.. parts.Distinct()] : [.. parts];
            return new Gate(gate.IsSeries ? flat.Length : gate.Needed, flat);
        }

        void Gather(Gate whole, Gate gate, List<Gate> into)
        {
            foreach (var part in gate.Parts)
            {
                if (part.Component >= 0)
                {
                    into.Add(part);
                }
                else if (shared.Contains(part))
                {
                    into.Add(done.TryGetValue(part, out var flat) ? flat : done[part] = Flatten(part));
                }
                else if (whole.IsSeries ? part.IsSeries : whole.IsParallel && part.IsParallel)
                {
                    Gather(whole, part, into);
                }
                else
                {
                    into.Add(Flatten(part));
                }
            }
        }
    }
}
