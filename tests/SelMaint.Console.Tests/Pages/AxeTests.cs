namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class AxeTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    [Fact]
    public async Task The_check_finds_what_goes_wrong_on_a_page_that_it_has_passed()
    {
        await Visit.Page.GotoAsync("/sign-in");
        Assert.Empty(await Axe.ViolationsAsync(Visit.Page));

        await Visit.Page.EvaluateAsync(
            """
            const faint = document.querySelector('main').appendChild(document.createElement('p'));
            faint.textContent = 'Hard to read';
            Object.assign(faint.style, { color: '#ccc', background: '#fff' });
            faint.after(document.createElement('button'));
            """
        );

        var rules = (await Axe.ViolationsAsync(Visit.Page)).Select(violation => violation.Split(' ')[0]);
        Assert.Equal(["button-name", "color-contrast"], rules.Order());
    }
}
