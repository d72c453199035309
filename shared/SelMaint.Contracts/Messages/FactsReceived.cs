using SelMaint.Contracts.Facts;

namespace SelMaint.Contracts.Messages;

/// <summary>Ingest has validated these facts and answered for their keeping.</summary>
/// <param name="SentBy">The caller or feed that they came from.</param>
[Message("selmaint.facts.received.v1")]
internal sealed record FactsReceived(string SentBy, IReadOnlyList<Fact> Facts);
