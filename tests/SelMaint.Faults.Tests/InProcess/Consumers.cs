using System.Reflection;
using System.Text.Json;
using MassTransit;
using MassTransit.Serialization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using SelMaint.Contracts;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Faults.Tests.InProcess;

/// <summary>Calls the real inbox and the real filter for failed messages as MassTransit would.</summary>
internal static class Consumers
{
    public static Task ConsumeAsync(IServiceProvider process, Envelope envelope)
    {
        var binding = Product.Catalog.Bindings.Single(each => each.Queue == envelope.Queue);
        return (Task)
            typeof(Consumers)
                .GetMethod(nameof(ConsumeTypedAsync), BindingFlags.Static | BindingFlags.NonPublic)!
                .MakeGenericMethod(binding.MessageType)
                .Invoke(null, [process, process.GetRequiredService(binding.HandlerType), envelope])!;
    }

    /// <exception cref="OperationCanceledException">The store had an outage, and nothing may be recorded.</exception>
    public static async Task RecordFailureAsync(IServiceProvider process, Envelope envelope, Exception error)
    {
        // The filter would wait out an outage by the real clock. It is stopped instead, as when its process is.
        var asked = 0;
        var failure = Stub.Of<ExceptionReceiveContext>(
            (method, _) =>
                method.Name switch
                {
                    "get_CancellationToken" => new CancellationToken(canceled: ++asked > 1),
                    "get_TransportHeaders" => HeadersOf(envelope),
                    "get_Exception" => error,
                    _ => throw new NotSupportedException($"{method.Name} is not stood in for."),
                }
        );
        var filter = new FailedMessageFilter(
            envelope.Queue,
            process.GetRequiredService<Store>(),
            Product.Settings.MaxAttempts,
            process.GetRequiredService<TimeProvider>(),
            NullLogger.Instance
        );
        await filter.Send(failure, Pipe.Empty<ExceptionReceiveContext>());
    }

    private static async Task ConsumeTypedAsync<T>(IServiceProvider process, IHandler<T> handler, Envelope envelope)
        where T : class
    {
        var arrival = Stub.With<ConsumeContext<T>>(
            ("Message", JsonSerializer.Deserialize<T>(envelope.Body, ContractJson.Options)!),
            ("ReceiveContext", Stub.With<ReceiveContext>(("TransportHeaders", HeadersOf(envelope)))),
            ("CancellationToken", CancellationToken.None)
        );
        await new InboxConsumer<T>(envelope.Queue, handler, process.GetRequiredService<Store>()).Consume(arrival);
    }

    private static DictionarySendHeaders HeadersOf(Envelope envelope)
    {
        var headers = new DictionarySendHeaders();
        headers.Set(MessageHeaders.MessageId, envelope.Id);
        return headers;
    }
}
