using System.Text.Json;
using SelMaint.Dispatch.Subscriptions;

namespace SelMaint.Dispatch.Systems;

/// <summary>Calls the methods of Odoo's models through its JSON-2 API.</summary>
internal sealed class OdooApi(JsonApi api, Subscriber subscriber)
{
    public const string Requests = "maintenance.request";
    public const string Stages = "maintenance.stage";
    public const string Equipment = "maintenance.equipment";
    public const string Teams = "maintenance.team";

    public static object[] Term(string field, string comparison, object value) => [field, comparison, value];

    public async Task<List<JsonElement>> SearchAsync(
        string model,
        object[] domain,
        IEnumerable<string> fields,
        bool archivedToo = false
    )
    {
        var arguments = new ExternalFields
        {
            ["domain"] = domain,
            ["fields"] = fields,
            ["order"] = "id",
        };
        return JsonApi.ListIn(await CallAsync(model, "search_read", arguments, archivedToo));
    }

    /// <summary>Those of these fields that the model has, each with its choices if it is a selection.</summary>
    public async Task<JsonElement> DescribeAsync(string model, IEnumerable<string> fields)
    {
        string[] attributes = ["selection"];
        var arguments = new ExternalFields { ["allfields"] = fields.Append("id"), ["attributes"] = attributes };
        var described = await CallAsync(model, "fields_get", arguments);
        return described.Has("id") ? described : throw JsonApi.Unexpected();
    }

    public Task<JsonElement> CallAsync(string model, string method, ExternalFields arguments, bool archivedToo = false)
    {
        // Stages are told by their names, which must not change with the language of the key's user.
        arguments["context"] = new ExternalFields { ["lang"] = "en_US", ["active_test"] = archivedToo ? false : null };

        // People copy the address from their browser, where it ends in the web client's path.
        var root = subscriber.Settings.Url.GetLeftPart(
            subscriber.Settings.Url.AbsolutePath.Trim('/') is "odoo" or "web" ? UriPartial.Authority : UriPartial.Path
        );
        return api.CallAsync(
            $"{root.TrimEnd('/')}/json/2/{model}/{method}",
            arguments,
            ("Authorization", $"bearer {api.Key}"),
            ("X-Odoo-Database", subscriber.Settings.Database)
        );
    }
}
