namespace SelMaint.Platform.Messaging;

/// <summary>Whether the transport can take messages just now.</summary>
public interface IBroker
{
    bool IsUp { get; }
}
