using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Layout;
using SelMaint.Tables.LifeData;

namespace SelMaint.Host.Fitting;

/// <summary>
/// Members of an enum as users write them: in camelCase, though letter case and hyphens are forgiven.
/// </summary>
internal static class EnumOptions
{
    public static string Name<TEnum>(TEnum value)
        where TEnum : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    public static List<TEnum> Parse<TEnum>(string option, string? list)
        where TEnum : struct, Enum
    {
        var values = Enum.GetValues<TEnum>().ToDictionary(value => ColumnName.Key(Name(value)));
        return
        [
            .. NameList
                .Split(list)
                .Select(name =>
                    values.TryGetValue(ColumnName.Key(name), out var found)
                        ? found
                        : throw new InputException(option, Names.Unknown("value", name, values.Values.Select(Name)))
                ),
        ];
    }
}
