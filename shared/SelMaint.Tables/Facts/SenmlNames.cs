using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Facts;

/// <summary>How the name of a SenML record says what it is about, and which records to pass over.</summary>
public sealed class SenmlNames(IEnumerable<string>? patterns = null, IEnumerable<string>? ignored = null)
{
    // The short ones are completed by a topic.
    private static readonly NamePattern[] Usual = Parse([
        "{asset}/{component}/{sensor}",
        "{asset}/meter",
        "{asset}:{component}:{sensor}",
        "{asset}:meter",
        "meter",
        "{component}/{sensor}",
        "{sensor}",
    ]);

    private readonly NamePattern[] patterns = Parse(patterns) is { Length: > 0 } given ? given : Usual;
    private readonly NamePattern[] ignored = Parse(ignored);

    internal bool Ignores(string name) => Array.Exists(ignored, pattern => pattern.Match(name) is not null);

    internal ReadingSource SubjectOf(string name, ReadingSource topic, JsonInput record)
    {
        var named =
            name == ""
                ? ReadingSource.None
                : patterns.Select(pattern => pattern.Match(name)).FirstOrDefault(match => match is not null);
        var subject = named is null ? null : topic.With(named, record).OrMeter();

        // A name such as urn:dev:ow:10e2 is a device's, which only the user's pattern can take apart.
        var isDevice = patterns == Usual && subject?.Component is null && named?.Sensor?.Contains(':') == true;
        return subject is { IsWhole: true } && !isDevice
            ? subject
            : throw record.Error(
                $"the name {Names.Quote(name)} does not say which asset, component and sensor it is about; "
                    + "write asset/component/sensor or asset/meter, "
                    + "or give a pattern that fits it in ?senmlNames=urn:dev:{asset}:{component}:{sensor}"
                    + " (without {component} for a sensor of the whole asset)"
            );
    }

    private static NamePattern[] Parse(IEnumerable<string>? texts) => [.. (texts ?? []).Select(NamePattern.ForSenml)];
}
