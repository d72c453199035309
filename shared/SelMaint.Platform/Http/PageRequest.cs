using Microsoft.AspNetCore.Mvc;

namespace SelMaint.Platform.Http;

/// <param name="Limit">Items per page, from 1 to 1,000; 100 if left out.</param>
/// <param name="Cursor">The <c>next</c> of the page before.</param>
public sealed record PageRequest([FromQuery(Name = "limit")] int? Limit, [FromQuery(Name = "cursor")] string? Cursor);
