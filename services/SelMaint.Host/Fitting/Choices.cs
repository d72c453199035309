using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Layout;
using SelMaint.Tables.LifeData;

namespace SelMaint.Host.Fitting;

/// <summary>Members of an enum as users write them: in camelCase, though letter case and hyphens are forgiven.</summary>
internal static class Choices
{
    public static string Name<TEnum>(TEnum value)
        where TEnum : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    public static List<TEnum> Parse<TEnum>(string option, string? list)
        where TEnum : struct, Enum =>
    [
        .. NameList.Split(list).Select(name => Enum.GetValues<TEnum>().Where(value => ColumnName.Key(Name(value)) == ColumnName.Key(name)).ToList() is [var found]
            ? found
            : throw new InputException(option, Names.Unknown("value", name, Enum.GetValues<TEnum>().Select(Name)))),
    ];
}
