using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace SelMaint.Faults.Tests.InProcess;

/// <summary>Implements the few members of a library's wide interface that the services use.</summary>
[SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it.")]
internal class Stub : DispatchProxy
{
    private Func<MethodInfo, object?[], object?> answer = null!;

    public static T Of<T>(Func<MethodInfo, object?[], object?> answer)
    {
        var proxy = Create<T, Stub>();
        ((Stub)(object)proxy!).answer = answer;
        return proxy;
    }

    /// <summary>Has these properties, and refuses everything else.</summary>
    public static T With<T>(params (string Property, object Value)[] values) =>
        Of<T>(
            (method, _) =>
                Array.Find(values, each => method.Name == $"get_{each.Property}").Value
                ?? throw new NotSupportedException($"{typeof(T).Name}.{method.Name} is not stood in for.")
        );

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => answer(targetMethod!, args ?? []);
}
