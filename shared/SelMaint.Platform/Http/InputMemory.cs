using Microsoft.AspNetCore.Http;

namespace SelMaint.Platform.Http;

/// <summary>
/// The parts of the heap that input may take: a little over half in all, which leaves the rest to the services and the
/// garbage collector. They are apart because work waits for one while it holds another.
/// </summary>
public sealed class InputMemory(long heapBytes)
{
    /// <summary>Three quarters of a container's limit, unless <c>DOTNET_GCHeapHardLimit</c> is set.</summary>
    public static long HeapOfThisProcess => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public long HeapBytes => heapBytes;

    /// <summary>For requests' bodies as they arrive.</summary>
    public MemoryBudget Bodies { get; } = new(heapBytes / 8);

    /// <summary>For the messages that feeds have received and not yet read.</summary>
    public MemoryBudget FeedBuffers { get; } = new(heapBytes / 8);

    /// <summary>For what bodies and messages are read into, until they are answered.</summary>
    public MemoryBudget Work { get; } = new(heapBytes / 3);

    /// <summary>A reservation for work that ends when the request does.</summary>
    public MemoryBudget.Reservation OpenFor(HttpContext http)
    {
        var reservation = Work.Open();
        http.Response.RegisterForDispose(reservation);
        return reservation;
    }
}
