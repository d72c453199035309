using System.Reflection;
using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Messages;

namespace SelMaint.Release.Tests.Promises;

/// <summary>
/// A message may wait in a store across an upgrade, so the samples in <c>messages/</c> are added to and never changed.
/// </summary>
public sealed class MessageTests
{
    private static readonly string Folder = Repository.PathOf("tests/SelMaint.Release.Tests/Promises/messages");

    private static readonly Dictionary<string, Type> Messages = new[] { typeof(PublicEvent), typeof(MissionEnded) }
        .SelectMany(message => message.Assembly.GetTypes())
        .Where(type => type.GetCustomAttribute<MessageAttribute>() is not null)
        .ToDictionary(type => MessageAttribute.Of(type).Type);

    public static TheoryData<string> Stored => [.. StoredNames];

    private static IEnumerable<string> StoredNames =>
        Directory.GetFiles(Folder).Select(path => Path.GetFileNameWithoutExtension(path));

    [Fact]
    public void Every_message_has_a_stored_sample() => Assert.Equal(Messages.Keys.Order(), StoredNames.Order());

    [Theory]
    [MemberData(nameof(Stored))]
    public void A_stored_message_is_read_and_written_again_with_nothing_lost(string name)
    {
        var stored = File.ReadAllText(Path.Combine(Folder, $"{name}.json"));

        var message = JsonSerializer.Deserialize(stored, Messages[name], ContractJson.Options);
        var written = JsonSerializer.Serialize(message, Messages[name], ContractJson.Options);

        Assert.Empty(JsonDifferences.Between(JsonNode.Parse(stored), JsonNode.Parse(written)));
    }
}
