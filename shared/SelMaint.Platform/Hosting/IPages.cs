using Microsoft.AspNetCore.Builder;

namespace SelMaint.Platform.Hosting;

/// <summary>
/// A service that also serves pages to browsers. Unlike routes, pages are served only by the processes that run it.
/// </summary>
public interface IPages
{
    /// <summary>
    /// Adds what must see a request before its caller is checked, such as a cookie that stands for a key.
    /// </summary>
    void UseBeforeAccess(IApplicationBuilder app);

    void MapPages(WebApplication app);
}
