using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Console.Site;

/// <summary>
/// Keeps the data-protection keys in the store, so that one copy of the console can take over a page that another
/// rendered.
/// </summary>
internal sealed class SharedPageKeys(Store store) : IXmlRepository
{
    // The interface is synchronous, and is called about once a day.
    public IReadOnlyCollection<XElement> GetAllElements() =>
        Task.Run(() => store.QueryAsync<string>("SELECT xml FROM console_page_keys"))
            .GetAwaiter()
            .GetResult()
            .ConvertAll(XElement.Parse);

    public void StoreElement(XElement element, string friendlyName) =>
        Task.Run(() =>
                store.ExecuteAsync(
                    "INSERT INTO console_page_keys VALUES (@friendlyName, @xml)",
                    new { friendlyName, xml = element.ToString() }
                )
            )
            .GetAwaiter()
            .GetResult();
}

internal static class SharedPageKeysSetup
{
    public static void AddSharedPageKeys(this IServiceCollection services)
    {
        services.AddDataProtection().SetApplicationName("selmaint");
        services
            .AddOptions<KeyManagementOptions>()
            .Configure<Store>((keys, store) => keys.XmlRepository = new SharedPageKeys(store));

        // It would read the keys at start-up, when a cluster's database may not be there yet.
        services.Remove(
            services.Single(service =>
                service.ServiceType == typeof(IHostedService)
                && service.ImplementationType?.Assembly == typeof(KeyManagementOptions).Assembly
            )
        );
    }
}
