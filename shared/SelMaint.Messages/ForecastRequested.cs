namespace SelMaint.Contracts.Messages;

/// <summary>A forecast is stored as running, and its work is still to be done.</summary>
[Message("selmaint.forecast.requested.v1")]
public sealed record ForecastRequested(string Forecast);
