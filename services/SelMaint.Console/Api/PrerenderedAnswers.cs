using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;

namespace SelMaint.Console.Api;

/// <summary>
/// Hands the answers from which a page was rendered on the server to the live page that takes over from it. That one
/// then has them at once, and the screen does not go blank in between.
/// </summary>
internal sealed class PrerenderedAnswers : IDisposable
{
    // They travel back in one message from the browser, escaped and encrypted, so leave ample room.
    private const int MaxCharacters = ConsoleService.MaxMessageBytes / 16;

    private readonly Dictionary<string, string> handedOver;
    private readonly Dictionary<string, string> toHandOver = [];
    private readonly PersistingComponentStateSubscription subscription;
    private bool isLive;

    public PrerenderedAnswers(PersistentComponentState state)
    {
        handedOver = state.TryTakeFromJson<Dictionary<string, string>>(nameof(PrerenderedAnswers), out var answers)
            ? answers!
            : [];
        subscription = state.RegisterOnPersisting(HandOverAsync, RenderMode.InteractiveServer);

        Task HandOverAsync()
        {
            state.PersistAsJson(nameof(PrerenderedAnswers), toHandOver);
            return Task.CompletedTask;
        }
    }

    /// <summary>The live page is on the screen, so no answer is needed any more.</summary>
    public void Forget()
    {
        isLive = true;
        handedOver.Clear();
        toHandOver.Clear();
    }

    /// <summary>Each answer serves once.</summary>
    public string? Take(string target) => handedOver.Remove(target, out var answer) ? answer : null;

    public string Keep(string target, string answer)
    {
        if (!isLive && toHandOver.Values.Sum(kept => kept.Length) + answer.Length <= MaxCharacters)
        {
            toHandOver[target] = answer;
        }

        return answer;
    }

    public void Dispose() => subscription.Dispose();
}
