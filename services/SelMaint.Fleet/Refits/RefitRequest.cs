using SelMaint.Contracts.Input;
using SelMaint.Fleet.Designs;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Fleet.Refits;

/// <param name="Models">The families to try; by default the type's own and all but the two bathtubs.</param>
/// <param name="KeepActions">Whether to leave the effects of all actions as they are.</param>
internal sealed record RefitRequest(
    string Design,
    string Type,
    IReadOnlyList<LifetimeFamily>? Models = null,
    bool KeepActions = false
)
{
    private static readonly LifetimeFamily[] UsualModels =
    [
        LifetimeFamily.Exponential,
        LifetimeFamily.Weibull,
        LifetimeFamily.Lognormal,
        LifetimeFamily.Gamma,
    ];

    public static RefitRequest Read(JsonInput input) =>
        new(
            input.WithFields("design", "type", "models", "keepActions").Required("design").Id(),
            input.Required("type").Id(),
            input
                .Optional("models")
                ?.Items(1, Enum.GetValues<LifetimeFamily>().Length)
                .Select(item => item.Choice<LifetimeFamily>())
                .ToList(),
            input.Optional("keepActions")?.Boolean() ?? false
        );

    /// <exception cref="InputException">The design has no such type, or none that facts can tell about.</exception>
    public Refit Start(Design design, string caller, DateTimeOffset now)
    {
        var type = design.Problem.Types.GetValueOrDefault(Type)
            ?? throw new InputException("$.type", Names.Unknown("type", Type, design.Problem.Types.Keys));
        if (type is { Lifetime: PerMissionLifetime } or { PropagatedLifetime: not null })
        {
            throw new InputException(
                "$.type",
                type.PropagatedLifetime is null
                    ? "has a perMission lifetime, which does not depend on usage and cannot be refitted"
                    : "has a propagatedLifetime, and a failure fact does not say which of the two clocks ran out"
            );
        }

        return new Refit
        {
            Id = $"refit_{Guid.CreateVersion7(now):N}",
            Design = design.Id,
            DesignVersion = design.Version,
            Type = Type,
            Models = [.. (Models ?? [.. UsualModels, TypeFit.FamilyOf(type.Lifetime)]).Distinct().Order()],
            KeepActions = KeepActions,
            Status = RefitStatus.Running,
            RequestedAt = now,
            RequestedBy = caller,
        };
    }
}
