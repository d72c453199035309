using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Refits;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Fleet.Refits;

internal static class RefitRequests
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
    public static Refit Start(this RefitRequest request, Design design, string caller, DateTimeOffset now)
    {
        var type = design.Types.GetValueOrDefault(request.Type)
            ?? throw new InputException("$.type", Names.Unknown("type", request.Type, design.Types.Keys));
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
            Type = request.Type,
            Models = [.. (request.Models ?? [.. UsualModels, TypeFit.FamilyOf(type.Lifetime)]).Distinct().Order()],
            KeepActions = request.KeepActions,
            Status = RefitStatus.Running,
            RequestedAt = now,
            RequestedBy = caller,
        };
    }
}
