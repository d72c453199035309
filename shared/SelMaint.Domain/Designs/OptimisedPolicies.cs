using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Policies;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Policies;

namespace SelMaint.Domain.Designs;

/// <summary>The policies of a design that say <c>optimise</c>.</summary>
public static class OptimisedPolicies
{
    public static bool AwaitsThreshold(this ComponentType type) => type.Policy is { Threshold: null };

    /// <summary>
    /// The policy file whose answer is the type's policy; null if that is not optimised. Equal questions are written
    /// alike.
    /// </summary>
    public static string? PolicyQuestion(this ComponentType type) =>
        type.Policy?.Optimise is { } goal ? PolicyFile.Write(goal.ModelFor(type)) : null;

    /// <summary>
    /// The cycles as a design states them: none where replacing never paid within the cycles that were tried.
    /// </summary>
    public static int? CyclesInDesign(PolicyModel model, ThresholdPolicy best) =>
        best.Cycles == model.MaxCycles && best.Cycles > 1 ? null : best.Cycles;

    /// <summary>
    /// The design with each optimised policy's threshold and cycles as <paramref name="answer"/> gives them for its
    /// type.
    /// </summary>
    public static Problem WithAnswers(
        this Problem design,
        Func<string, ComponentType, (double? Threshold, int? Cycles)> answer
    ) =>
        design with
        {
            Types = design.Types.ToDictionary(
                entry => entry.Key,
                entry =>
                    entry.Value.Policy is { Optimise: not null } policy
                    && answer(entry.Key, entry.Value) is var (threshold, cycles)
                        ? entry.Value with
                        {
                            Policy = policy with { Threshold = threshold, Cycles = cycles },
                        }
                        : entry.Value
            ),
        };

    /// <summary>
    /// A threshold is never taken from the caller. It is kept from the version before while the question is the same.
    /// </summary>
    public static Problem WithAnswersFrom(this Problem design, Problem? earlier) =>
        design.WithAnswers(
            (name, type) =>
                earlier?.Types.GetValueOrDefault(name) is { Policy: { } known } before
                && before.PolicyQuestion() == type.PolicyQuestion()
                    ? (known.Threshold, known.Cycles)
                    : default
        );

    /// <returns>Null if the design already has the answer, or has moved on to another question.</returns>
    public static Problem? WithAnswer(this Problem design, PolicyWorkedOut answer)
    {
        var asking = design.Types.GetValueOrDefault(answer.Type);
        if (asking is null || !asking.AwaitsThreshold() || asking.PolicyQuestion() != answer.Question)
        {
            return null;
        }

        return design.WithAnswers(
            (name, type) =>
                name == answer.Type ? (answer.Threshold, answer.Cycles) : (type.Policy!.Threshold, type.Policy.Cycles)
        );
    }

    /// <summary>The design as a person wrote it.</summary>
    public static Problem WithoutAnswers(this Problem design) => design.WithAnswers((_, _) => default);

    /// <summary>For commands, which have no service to ask.</summary>
    public static Problem WorkedOut(this Problem design, CancellationToken cancellation) =>
        design.WithAnswers(
            (_, type) =>
            {
                var model = type.Policy!.Optimise!.ModelFor(type);
                var best = PolicyOptimiser.Optimise(model, cancellation: cancellation);
                return (best.Threshold, CyclesInDesign(model, best));
            }
        );
}
