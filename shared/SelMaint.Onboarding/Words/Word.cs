using System.Collections.Frozen;
using System.Text.RegularExpressions;
using SelMaint.Onboarding.Reading;

namespace SelMaint.Onboarding.Words;

/// <summary>The words of free text, in the form in which they are compared: "Seals" is "SEAL".</summary>
internal static partial class Word
{
    // Only to put likely words first. Any word can name a component.
    private static readonly FrozenSet<string> Parts = SetOf(
        "actuator alternator axle baffle battery bearing belt blade blower boom brake breaker brush bucket burner "
            + "bushing cable chain clutch coil compressor condenser conveyor cooler coupling cylinder damper "
            + "diaphragm engine exhaust fan filter fuse gasket gear gearbox generator heater hose idler impeller "
            + "injector inverter lamp liner magneto motor nozzle piston pulley pump radiator relay roller rope rotor "
            + "seal sensor shaft solenoid spindle spring sprocket starter stator switch thermostat tire track "
            + "transformer transmission turbo turbocharger tyre valve wheel winch"
    );

    // Common in any order, and no names of components.
    private static readonly FrozenSet<string> Fillers = SetOf(
        "the and for from with not has was are all out off new due per into after near "
            + "left right front rear top bottom upper lower inner outer side hand lhs rhs"
    );

    private static readonly FrozenSet<string> Work = SetOf(
        "replace replaced replacing replacement renew renewed change changed changeout repair repaired fix "
            + "fixed fit fitted install installed remove removed check checked inspect inspected inspection service "
            + "serviced adjust clean test tighten investigate found need needed required request please report work "
            + "job broken cracked crack damaged damage worn blown burst leak leaking faulty fault failed failure noisy "
            + "noise loose missing seized working scheduled planned routine urgent"
    );

    public static string[] Split(string text) => [.. Spelled(text).Select(KeyOf)];

    public static IEnumerable<string> Spelled(string text) => Letters().Matches(text).Select(match => match.Value);

    public static string KeyOf(string word) =>
        Spellings.KeyOf(word) switch
        {
            [_, _, .., 'I', 'E', 'S'] and var key => $"{key[..^3]}Y",
            ([.., 'C' or 'S', 'H', 'E', 'S'] or [.., 'X', 'E', 'S']) and var key => key[..^2],
            [_, _, .., not 'S', 'S'] and var key => key[..^1],
            var key => key,
        };

    public static bool IsPart(string key) => Parts.Contains(key);

    public static bool TellsOfWork(string key) => Work.Contains(key);

    public static bool CouldNameAPart(string key) =>
        key.Length > 2 && !Fillers.Contains(key) && !TellsOfWork(key) && !key.AsSpan().ContainsAnyInRange('0', '9');

    private static FrozenSet<string> SetOf(string words) => words.Split(' ').Select(KeyOf).ToFrozenSet();

    // The star is a wildcard in a user's list.
    [GeneratedRegex(@"[\p{L}\p{M}\p{N}*]+")]
    private static partial Regex Letters();
}
