using SelMaint.Contracts.Input;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Hosting;

/// <summary>All the services of the product, and which of them this process runs.</summary>
internal sealed class ServiceCatalog
{
    public const string EveryRole = "all";

    public ServiceCatalog(IReadOnlyList<IService> all, IReadOnlyCollection<string> roles)
    {
        string[] known = [EveryRole, .. all.Select(service => service.Role)];
        if (roles.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new InputException("--roles", Names.Unknown("role", unknown, known));
        }

        All = all;
        Local = [.. all.Where(service => roles.Contains(EveryRole) || roles.Contains(service.Role))];
        Bindings = [.. all.SelectMany(service => service.Bindings)];
        Migrations = Migration.In(all.Select(service => service.GetType().Assembly));
    }

    public IReadOnlyList<IService> All { get; }

    public IReadOnlyList<IService> Local { get; }

    public IReadOnlyList<QueueBinding> Bindings { get; }

    public IReadOnlyList<Migration> Migrations { get; }

    public IDesignLookup Designs => All.Select(service => service.Designs).OfType<IDesignLookup>().Single();
}
