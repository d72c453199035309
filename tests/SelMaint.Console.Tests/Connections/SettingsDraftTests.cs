using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Console.Connections;
using SelMaint.Console.Widgets;
using SelMaint.Contracts;
using SelMaint.Contracts.Api;

namespace SelMaint.Console.Tests.Connections;

public sealed class SettingsDraftTests
{
    private static readonly Uri Vendor = new("https://vendor.example/Fleet/1");

    public static TheoryData<string, Type> Kinds =>
        new()
        {
            { "mqtt", typeof(MqttSettings) },
            { "rabbitmq", typeof(RabbitMqSettings) },
            { "http", typeof(HttpSettings) },
        };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_form_has_every_setting_of_a_feed_and_of_its_mapping(string kind, Type settings)
    {
        var draft = FeedForm.DraftOf(null);
        draft.Type(FeedForm.Kind, kind);
        string[] others = kind == "http" ? ["mapping", "username", "password"] : ["mapping"];

        var wanted = FieldsOf(settings)
            .Except(others)
            .Concat(FieldsOf(typeof(PayloadMapping)).Select(name => $"mapping.{name}"));

        Assert.Equal(wanted.Append("kind").Order(), Shown(draft).Select(setting => setting.Path).Order());

        static IEnumerable<string> FieldsOf(Type type) =>
            type.GetProperties().Select(property => JsonNamingPolicy.CamelCase.ConvertName(property.Name));
    }

    [Fact]
    public void What_is_not_touched_goes_back_as_it_came_and_another_way_of_signing_in_drops_the_old()
    {
        FeedSettings stored = new Iso15143Settings
        {
            Url = Vendor,
            UsesToken = true,
            Headers = new Dictionary<string, string> { ["Key"] = "" },
            Assets = new Dictionary<string, string> { ["a=b"] = "c" },
        };
        var draft = FeedForm.DraftOf(stored);
        Assert.True(
            JsonNode.DeepEquals(JsonSerializer.SerializeToNode(stored, ContractJson.Options), FeedForm.JsonOf(draft))
        );

        Type(draft, "signIn", "basic");
        Type(draft, "username", " u ");
        Type(draft, "headers", "Key =\nOther = a=b");

        var json = FeedForm.JsonOf(draft);
        Assert.Equal((null, "u"), (json["usesToken"], (string?)json["username"]));
        Assert.Equal("""{"Key":"","Other":"a=b"}""", json["headers"]!.ToJsonString());
    }

    [Fact]
    public void Lines_become_lists_and_objects_and_a_bad_one_is_named()
    {
        var draft = SubscriptionForm.DraftOf(null);
        draft.Type(SubscriptionForm.Kind, "odoo");
        Type(draft, "assets", "a\n\n b ");
        Type(draft, "mapping.components", "a/pump = 7\na/fan = Fan 2");

        Assert.Equal(
            """{"kind":"odoo","assets":["a","b"],"mapping":{"components":{"a":{"pump":7,"fan":"Fan 2"}}}}""",
            draft.ToJson().ToJsonString()
        );
        Type(draft, "mapping.assets", "a = 1\nb");
        Assert.StartsWith("Their assets: write line 2", Assert.Throws<FormException>(draft.ToJson).Message);
    }

    private static IEnumerable<Setting> Shown(SettingsDraft draft) => draft.Groups.SelectMany(group => group.Settings);

    private static void Type(SettingsDraft draft, string path, string text) =>
        draft.Type(Shown(draft).Single(setting => setting.Path == path), text);
}
