using SelMaint.Testing;

namespace SelMaint.Platform.Tests.Access;

internal static class Refusal
{
    public static void AssertRefused(this Answer answer, int status, string detail)
    {
        Assert.Equal((status, "application/problem+json"), ((int)answer.Status, answer.ContentType));
        Assert.Contains(detail, (string?)answer.Json["detail"]);
    }
}
