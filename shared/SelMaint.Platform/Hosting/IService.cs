using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using SelMaint.Platform.Messaging;

namespace SelMaint.Platform.Hosting;

/// <summary>One of SelMaint's services. Its tables come from the <c>Migrations</c> folder of its assembly.</summary>
public interface IService
{
    /// <summary>Its name in <c>--roles</c>.</summary>
    string Role { get; }

    IReadOnlyList<QueueBinding> Bindings { get; }

    /// <summary>
    /// Its tables that describe running processes, which a backup leaves out. All its tables' names start with its
    /// role.
    /// </summary>
    IReadOnlyList<string> TransientTables => [];

    /// <summary>For the service that keeps the designs. Every process has it, whichever services it runs.</summary>
    IDesignLookup? Designs => null;

    /// <summary>Adds its parts to a process that runs it.</summary>
    void AddTo(WebApplicationBuilder builder, ServerSettings settings);

    /// <summary>
    /// Maps its routes under <c>/v1</c>. Every process maps them and those without the role pass the request on,
    /// so a handler marks the service's own parts <c>[FromServices]</c>.
    /// </summary>
    void MapRoutes(IEndpointRouteBuilder api);
}
