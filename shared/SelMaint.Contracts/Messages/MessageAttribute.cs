using System.Reflection;

namespace SelMaint.Contracts.Messages;

/// <summary>
/// Names a message on the bus. A change that old readers would misread takes a new version in the name.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class MessageAttribute(string type) : Attribute
{
    /// <summary>The versioned name, which is also the routing key.</summary>
    public string Type => type;

    /// <summary>Whether outside programs may subscribe to it.</summary>
    public bool IsPublic { get; init; }

    /// <summary>The attribute of a type that is a message.</summary>
    public static MessageAttribute Of(Type message) =>
        message.GetCustomAttribute<MessageAttribute>()
        ?? throw new ArgumentException($"{message.Name} is not a message.", nameof(message));
}
