using System.Collections.Immutable;
using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using SelMaint.Faults.Tests.Injection;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Silo;

namespace SelMaint.Faults.Tests.InProcess;

/// <summary>
/// Stands in for Orleans. It activates the real grains, and runs the calls to assets one at a time in the order in
/// which they were made, so that a run repeats.
/// </summary>
internal sealed class Silo(IServiceProvider parts, FaultSchedule faults)
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    private static readonly MethodInfo CallMethod = typeof(Silo).GetMethod(nameof(CallAsync), Hidden)!;

    private readonly SortedDictionary<string, Grain> active = new(StringComparer.Ordinal);
    private Task lastCall = Task.CompletedTask;

    public static void AddTo(IServiceCollection parts)
    {
        var alone = new ClusterMembershipSnapshot(ImmutableDictionary<SiloAddress, ClusterMember>.Empty, default);
        var startup = new SiloStartup();
        startup.Participate(Stub.Of<ISiloLifecycle>((_, arguments) => Start((ILifecycleObserver)arguments[^1]!)));
        parts
            .AddSingleton(startup)
            .AddSingleton(Stub.With<IClusterMembershipService>(("CurrentSnapshot", alone)))
            .AddSingleton(Stub.With<ILocalSiloDetails>())
            .AddSingleton<Silo>()
            .AddSingleton(provider => Stub.Of<IGrainFactory>(provider.GetRequiredService<Silo>().Reference));

        static Task Start(ILifecycleObserver observer) => observer.OnStart(CancellationToken.None);
    }

    // A reference outlives its grain's activations.
    private object? Reference(MethodInfo getGrain, object?[] keys)
    {
        var key = (string)keys[0]!;
        return getGrain.ReturnType == typeof(IComponentGrain)
            ? Stub.Of<IComponentGrain>((method, arguments) => method.Invoke(Activate<ComponentGrain>(key), arguments))
            : Stub.Of<IAssetGrain>(
                (method, arguments) =>
                    lastCall = (Task)
                        CallMethod
                            .MakeGenericMethod(method.ReturnType.GenericTypeArguments)
                            .Invoke(this, [lastCall, key, method, arguments])!
            );
    }

    private async Task<T> CallAsync<T>(Task earlier, string asset, MethodInfo method, object?[] arguments)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var fault = faults.At(Point.GrainCall);
        var components = active.Keys.Where(key => key.StartsWith($"{asset}\n", StringComparison.Ordinal)).ToList();
        if (fault == Fault.AssetGrainLost)
        {
            active.Remove(asset);
        }
        else if (fault == Fault.ComponentGrainLost && components.Count > 0)
        {
            active.Remove(components[faults.Choose(components.Count)]);
        }

        var answer = await (Task<T>)method.Invoke(Activate<AssetGrain>(asset), arguments)!;
        return fault == Fault.GrainAnswerLost ? throw new TimeoutException($"{fault}") : answer;
    }

    private Grain Activate<TGrain>(string key)
        where TGrain : Grain
    {
        if (!active.TryGetValue(key, out var grain))
        {
            active[key] = grain = ActivatorUtilities.CreateInstance<TGrain>(parts);
            Give(grain, Stub.With<IGrainContext>(("GrainId", GrainId.Create(typeof(TGrain).Name, key))));
            Give(grain, Stub.Of<IGrainRuntime>((method, _) => AnswerGrain(key, method)));
        }

        return grain;
    }

    private object? AnswerGrain(string key, MethodInfo method) =>
        method.Name switch
        {
            $"get_{nameof(IGrainRuntime.GrainFactory)}" => parts.GetRequiredService<IGrainFactory>(),
            nameof(IGrainRuntime.DeactivateOnIdle) => active.Remove(key),
            _ => throw new NotSupportedException($"{method.Name} is not stood in for."),
        };

    // Orleans hands these to a grain's constructor in a way that is open only to itself.
    private static void Give<T>(Grain grain, T value) =>
        typeof(Grain).GetFields(Hidden).Single(field => field.FieldType == typeof(T)).SetValue(grain, value);
}
