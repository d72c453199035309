using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Facts;

/// <summary>
/// A pattern such as <c>fleet/{asset}/{component}/{sensor}</c>, for MQTT topics and SenML names. A level is text, a
/// placeholder, <c>+</c> for any one level or a last <c>#</c> for the rest. One that ends in <c>meter</c> and has no
/// sensor names the asset's meter.
/// </summary>
public sealed class NamePattern
{
    private const int MaxLength = 500;
    private const string Meter = "meter";

    private static readonly string[] Placeholders = ["{asset}", "{component}", "{sensor}"];

    private readonly char[] separators;
    private readonly string[] levels;

    // Whether a last {sensor} takes all the levels that are left.
    private readonly bool sensorTakesRest;

    private NamePattern(string text, char[] separators, bool sensorTakesRest = false)
    {
        Text = text;
        this.separators = separators;
        levels = text.Split(separators);
        this.sensorTakesRest = sensorTakesRest && levels[^1] == "{sensor}";
    }

    public string Text { get; }

    /// <summary>The MQTT filter that selects the topics which it matches.</summary>
    public string Filter => string.Join('/', levels.Select(level => IsOpen(level) ? "+" : level));

    /// <summary>Why it is not a pattern, or null if it is one.</summary>
    public string? Fault
    {
        get
        {
            if (Text.Length is 0 or > MaxLength || Text.Any(char.IsControl))
            {
                return $"must be from 1 to {MaxLength} characters long, without control characters";
            }

            var fixedLevels = levels.Where(
                (level, index) => !IsOpen(level) && (level != "#" || index < levels.Length - 1)
            );
            return fixedLevels.FirstOrDefault(level => level.AsSpan().ContainsAny("{}+#")) switch
            {
                ['{', .., '}'] and var unknown => Names.Unknown("placeholder", unknown, Placeholders),
                { } mixed => $"has the level {Names.Quote(mixed)}, but a placeholder or + must fill its level, "
                    + "and # must be the whole last one",
                _ => Array.Find(Placeholders, each => levels.Count(level => level == each) > 1) is { } twice
                    ? $"has {twice} twice"
                    : null,
            };
        }
    }

    public static NamePattern ForTopics(string text) => new(text, ['/']);

    /// <summary>
    /// Colons separate levels too if the pattern has any, as in <c>urn:dev:{asset}:{component}:{sensor}</c>.
    /// </summary>
    public static NamePattern ForSenml(string text) =>
        new(text, text.Contains(':', StringComparison.Ordinal) ? ['/', ':'] : ['/']);

    /// <summary>
    /// For routing keys and gateways' tags. Dots separate the levels of a pattern that has no slash, as in
    /// <c>+.{asset}.{sensor}</c>, and a last <c>{sensor}</c> takes the rest of the name.
    /// </summary>
    public static NamePattern ForTags(string text) =>
        new(text, text.Contains('/', StringComparison.Ordinal) ? ['/'] : ['.'], sensorTakesRest: true);

    /// <summary>The MQTT filter for this topic of every asset and component. The topic must fit.</summary>
    public string FilterLike(string topic) =>
        string.Join(
            '/',
            topic
                .Split('/')
                .Select((part, index) => levels.ElementAtOrDefault(index) is "{asset}" or "{component}" ? "+" : part)
        );

    /// <summary>What the name is about, or null if it does not fit.</summary>
    public ReadingSource? Match(string name)
    {
        var parts = name.Split(separators, sensorTakesRest ? levels.Length : int.MaxValue);
        if (!Meet(levels, parts, (level, part) => IsOpen(level) || level == part, othersArePattern: false))
        {
            return null;
        }

        var component = Part("{component}");
        var sensor = Part("{sensor}");
        return new ReadingSource(
            Part("{asset}"),
            component,
            sensor,
            component is null && sensor is null && levels[^1] == Meter
        );

        string? Part(string placeholder)
        {
            var index = Array.IndexOf(levels, placeholder);
            return index >= 0 ? parts[index] : null;
        }
    }

    /// <summary>Whether some name fits both.</summary>
    public bool Overlaps(NamePattern other) =>
        Meet(
            levels,
            other.levels,
            (one, another) => IsOpen(one) || IsOpen(another) || one == another,
            othersArePattern: true
        );

    private static bool IsOpen(string level) => level == "+" || Placeholders.Contains(level);

    private static bool Meet(string[] pattern, string[] others, Func<string, string, bool> fits, bool othersArePattern)
    {
        for (var index = 0; index < Math.Max(pattern.Length, others.Length); index++)
        {
            var level = pattern.ElementAtOrDefault(index);
            var other = others.ElementAtOrDefault(index);
            if (level == "#" || (othersArePattern && other == "#"))
            {
                return true;
            }

            if (level is null || other is null || !fits(level, other))
            {
                return false;
            }
        }

        return true;
    }
}
