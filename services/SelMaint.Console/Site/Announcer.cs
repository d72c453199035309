namespace SelMaint.Console.Site;

/// <summary>
/// Says what a visitor's action has achieved, in one place that outlives the button and that screen readers watch.
/// </summary>
internal sealed class Announcer
{
    public event Action<string>? Announced;

    public void Say(string news) => Announced?.Invoke(news);
}
