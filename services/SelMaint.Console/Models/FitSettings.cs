using SelMaint.Console.Widgets;

namespace SelMaint.Console.Models;

/// <summary>A field for every parameter of <c>POST /v1/fit</c>.</summary>
internal static class FitSettings
{
    public static UploadSettings Create() =>
        new()
        {
            Lists =
            [
                new()
                {
                    KeyLabel = "What it holds",
                    Keys =
                    [
                        ("time", "Ages or dates"),
                        ("event", "Outcomes"),
                        ("count", "Counts of components"),
                        ("failures", "Failures at each age"),
                        ("suspensions", "Survivors at each age"),
                        ("entry", "Ages when first watched"),
                        ("lower", "Ages when last seen working"),
                        ("upper", "Ages when first seen failed"),
                        ("unit", "Units"),
                        ("action", "Actions"),
                    ],
                },
                new()
                {
                    Name = "range",
                    Label = "Valid samples",
                    AddLabel = "Give a sensor's valid range",
                    KeyLabel = "Sensor",
                    ValueLabel = "Its range",
                    ValueExample = "e.g. 0..50",
                },
            ],
            Singles =
            [
                new("failed", "Outcomes that are failures", "broken, leak"),
                new("survived", "Outcomes that are survivals", "planned"),
                UploadSetting.Ignore,
                new("shape", "Known Weibull shape", "2.5"),
                new("data", "What the file holds") { Choices = ["lives", "histories"] },
                new("sensors", "Columns of sensors", "all"),
                new("units", "Only these units", "1-70, P7"),
                new("skipMissing", "Leave out rows with no age") { IsFlag = true },
                new("runToFailure", "Each unit failed at its last row") { IsFlag = true },
                .. UploadSetting.OfTables,
            ],
        };
}
