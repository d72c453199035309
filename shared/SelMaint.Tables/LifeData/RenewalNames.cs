namespace SelMaint.Tables.LifeData;

public static class RenewalNames
{
    private static readonly string[] Usual = ["replace", "replaced", "replacement", "renew", "renewed", "renewal"];

    /// <summary>Whether an action in a log is taken to leave a component new, unless the user says otherwise.</summary>
    public static bool IsUsual(string action) => Usual.Contains(action, StringComparer.OrdinalIgnoreCase);
}
