namespace SelMaint.Console.Connections;

internal enum SettingKind
{
    Text,

    /// <summary>Never shown again, and kept if it is left empty.</summary>
    Secret,
    Number,
    Flag,
    Choice,

    /// <summary>Text of several lines, such as a certificate.</summary>
    Block,

    /// <summary>A list, with an item on each line.</summary>
    Lines,

    /// <summary>An object, with <c>key = value</c> on each line.</summary>
    Pairs,

    /// <summary>An object of objects, with <c>outer/inner = value</c> on each line.</summary>
    NestedPairs,
}

/// <summary>One of a feed's or a subscription's settings, as a form shows it.</summary>
public sealed record Setting
{
    /// <param name="path">Dotted, as the API has it.</param>
    internal Setting(string path, string label, SettingKind kind = SettingKind.Text)
    {
        Path = path;
        Label = label;
        Kind = kind;
    }

    internal string Path { get; }

    internal string Label { get; init; }

    internal SettingKind Kind { get; }

    /// <summary>An example, or what holds while it is empty. For a flag, "true" if it is then on.</summary>
    internal string? Blank { get; init; }

    internal string? Hint { get; init; }

    /// <summary>The first is what holds if none is given.</summary>
    internal (string Value, string Words)[] Choices { get; init; } = [];

    /// <summary>Whether it only chooses which other settings are shown, and is not sent.</summary>
    internal bool IsOfFormOnly { get; init; }

    /// <summary>Whether <c>none</c> stands for the empty text with which the API switches it off.</summary>
    internal bool MayBeNone { get; init; }

    /// <summary>Whether values of digits alone are sent as numbers.</summary>
    internal bool HasNumberValues { get; init; }

    /// <summary>Whether a key may come without its value, which keeps the secret that is stored.</summary>
    internal bool HasSecretValues { get; init; }
}

/// <summary>Settings under one heading.</summary>
public sealed record SettingGroup
{
    internal SettingGroup(string title, params IEnumerable<Setting> settings)
    {
        Title = title;
        Settings = [.. settings];
    }

    internal string Title { get; }

    internal IReadOnlyList<Setting> Settings { get; }

    internal string? Hint { get; init; }

    /// <summary>Whether it is seldom wanted, and so starts closed.</summary>
    internal bool IsFolded { get; init; }
}
