using SelMaint.Host.CommandLine;

return await Cli.RunAsync(args, Terminal.OfThisProcess());

// Declared, or ASP.NET's generator would make it public.
internal sealed partial class Program;
