using SelMaint.Host.CommandLine;

return await Cli.RunAsync(args, Terminal.OfThisProcess());
