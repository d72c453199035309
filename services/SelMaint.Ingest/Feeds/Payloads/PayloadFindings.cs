using SelMaint.Contracts.Input;
using SelMaint.Tables.Facts;
using SelMaint.Tables.Values;

namespace SelMaint.Ingest.Feeds.Payloads;

/// <summary>What the reading of one message has found so far, and what it reads with.</summary>
internal sealed class PayloadFindings(FactReadOptions options, ArrivalTime arrivalTime)
{
    private const int MaxNamed = 20;

    private readonly List<JsonInput> passedOver = [];

    public FactReadOptions Options => options;

    public ArrivalTime ArrivalTime => arrivalTime;

    public TimeText Times { get; } = new(options.Table);

    public List<StatedFact> Facts { get; } = [];

    public int BadQuality { get; set; }

    /// <summary>The places of the first few values that were passed over because they are no numbers.</summary>
    public IEnumerable<string> PassedOver => passedOver.Select(value => value.Path);

    public void PassOver(JsonInput value)
    {
        if (passedOver.Count < MaxNamed)
        {
            passedOver.Add(value);
        }
    }
}
