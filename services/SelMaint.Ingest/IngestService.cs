using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;

namespace SelMaint.Ingest;

/// <summary>Reads facts, validates them and publishes them durably. It keeps nothing of its own.</summary>
public sealed class IngestService : IService
{
    public string Role => "ingest";

    public IReadOnlyList<Subscription> Subscriptions => [];

    public void AddTo(WebApplicationBuilder builder, ServerSettings settings) => builder.Services.AddSingleton<FactIntake>();

    public void MapRoutes(IEndpointRouteBuilder api) => IngestRoutes.Map(api);
}
