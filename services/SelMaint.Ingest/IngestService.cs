using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using SelMaint.Ingest.Feeds;
using SelMaint.Ingest.Feeds.Http;
using SelMaint.Ingest.Feeds.Iso15143;
using SelMaint.Ingest.Feeds.Running;
using SelMaint.Ingest.Feeds.Trials;
using SelMaint.Ingest.Feeds.Unreadable;
using SelMaint.Ingest.Units;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;

namespace SelMaint.Ingest;

/// <summary>Takes facts from requests and feeds, validates them and publishes them durably.</summary>
public sealed class IngestService : IService
{
    public string Role => "ingest";

    public IReadOnlyList<QueueBinding> Bindings => [];

    public void AddTo(WebApplicationBuilder builder, ServerSettings settings) =>
        builder
            .Services.AddSingleton<FactIntake>()
            .AddSingleton<BacklogRoom>()
            .AddSingleton<FactRequest>()
            .AddSingleton<UnitCatalog>()
            .AddSingleton<MachineCatalog>()
            .AddSingleton<FeedReader>()
            .AddSingleton<PostedMessages>()
            .AddSingleton<MessagePreviews>()
            .AddSingleton<FeedTrial>()
            .AddSingleton<FeedCatalog>()
            .AddSingleton<FeedLeases>()
            .AddSingleton<FeedMetrics>()
            .AddSingleton<UnreadableMessages>()
            .AddSingleton<UnreadableReplay>()
            .AddHostedService<FeedSupervisor>();

    public void MapRoutes(IEndpointRouteBuilder api)
    {
        IngestRoutes.Map(api);
        FeedRoutes.Map(api);
        PostRoutes.Map(api);
        TrialRoutes.Map(api);
        UnreadableRoutes.Map(api);
    }
}
