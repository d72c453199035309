using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using SelMaint.Console.DesignForms.Editing;
using SelMaint.Console.Widgets;

namespace SelMaint.Console.DesignForms.Controls;

/// <summary>A part of the forms. All of them are drawn again whenever the draft changes.</summary>
public abstract class DraftView : ComponentBase
{
    private string[]? toFocus;

    [CascadingParameter]
    private protected DesignDraft Draft { get; set; } = null!;

    /// <summary>Empty for the moment between the text ceasing to be a design and this view going.</summary>
    private protected JsonObject Tree => Draft.Tree ?? [];

    /// <summary>Why this view's last edit was not made.</summary>
    private protected string? Refusal { get; set; }

    [Inject]
    private IJSRuntime Script { get; set; } = null!;

    /// <returns>False if it was refused.</returns>
    private protected bool Edit(Action<JsonObject> change, Place? settled = null)
    {
        Refusal = null;
        try
        {
            Draft.Edit(change, settled);
        }
        catch (FormException refused)
        {
            Refusal = refused.Message;
        }

        return Refusal is null;
    }

    /// <summary>Once the page is drawn, puts the focus at that place or on the nearest thing around it.</summary>
    private protected void Focus(Place place) =>
        Focus([.. place.Outwards().Select(each => $"[data-place=\"{each.Key}\"]"), ".design-view"]);

    private protected void Focus(params string[] selectors) => toFocus = selectors;

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (toFocus is { } selectors)
        {
            toFocus = null;
            await Script.InvokeVoidAsync("focusOn", [.. selectors]);
        }
    }
}
