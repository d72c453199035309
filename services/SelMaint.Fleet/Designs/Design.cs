using SelMaint.Contracts.Problems;

namespace SelMaint.Fleet.Designs;

/// <summary>One version of a design, shared by all its assets.</summary>
internal sealed class Design(string id, long version, Problem problem)
{
    private readonly Dictionary<string, int> positions = problem.Components.Index().ToDictionary(each => each.Item.Id, each => each.Index);

    public string Id => id;

    public long Version => version;

    public Problem Problem => problem;

    public int ComponentCount => problem.Components.Count;

    public bool TryFind(string component, out int position) => positions.TryGetValue(component, out position);

    public ComponentType TypeAt(int position) => problem.Types[problem.Components[position].Type];
}
