namespace SelMaint.Console.Widgets;

/// <summary>A form is not filled in well enough to be sent.</summary>
internal sealed class FormException(string message) : Exception(message);
