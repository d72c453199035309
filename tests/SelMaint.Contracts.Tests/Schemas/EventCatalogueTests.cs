using System.Text.Json.Nodes;
using SelMaint.Contracts.Messages;
using SelMaint.Tests;

namespace SelMaint.Contracts.Tests.Schemas;

public sealed class EventCatalogueTests
{
    private static readonly JsonNode Document = JsonNode.Parse(
        File.ReadAllText(Repository.PathOf("schemas/asyncapi.json"))
    )!;

    private static readonly Type[] Events =
    [
        .. typeof(PublicEvent)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(PublicEvent)) && !type.IsAbstract),
    ];

    [Fact]
    public void The_AsyncAPI_document_has_the_public_events_and_no_others()
    {
        Assert.All([Document["channels"]!, Document["operations"]!, Document["components"]!["messages"]!], section =>
            Assert.Equal(
                Events.Select(type => type.Name).Order(),
                section.AsObject().Select(entry => entry.Key).Order()
            )
        );
        Assert.Equal(
            typeof(PublicEvent).Assembly.GetName().Version!.ToString(3),
            (string?)Document["info"]!["version"]
        );
    }

    [Fact]
    public void Each_event_is_described_under_its_routing_key_with_its_fields() => Assert.All(Events, type =>
        {
            var name = MessageAttribute.Of(type).Type;
            var message = Document["components"]!["messages"]![type.Name]!;
            var fields = ContractJson.Options.GetTypeInfo(type).Properties;
            var described = message["payload"]!["properties"]!.AsObject();
            var channel = Document["channels"]![type.Name]!;

            Assert.All(
                [
                    channel["address"],
                    message["name"],
                    message["bindings"]!["amqp"]!["messageType"],
                    described["type"]!["const"],
                ],
                given => Assert.Equal(name, (string?)given)
            );
            Assert.Equal(fields.Select(field => field.Name).Order(), described.Select(field => field.Key).Order());
            Assert.All(fields, field => AssertDescribes(described[field.Name]!, field.PropertyType));
            Assert.Contains($"`{name}`", File.ReadAllText(Repository.PathOf("docs/events.md")));
        });

    private static void AssertDescribes(JsonNode schema, Type type)
    {
        if (type.IsGenericType)
        {
            AssertDescribes(schema["items"]!, type.GenericTypeArguments[0]);
        }
        else if (type == typeof(string) || type.IsPrimitive)
        {
            var expected =
                type == typeof(string) ? "string"
                : type == typeof(bool) ? "boolean"
                : "integer";
            Assert.Equal(expected, (string?)schema["type"]);
        }
        else if (schema["properties"] is JsonObject properties)
        {
            var fields = ContractJson.Options.GetTypeInfo(type).Properties;
            Assert.Equal(fields.Select(field => field.Name), properties.Select(field => field.Key));
        }
        else
        {
            Assert.Equal($"#/components/schemas/{type.Name}", (string?)schema["$ref"]);
        }
    }
}
