using System.Globalization;
using Scorecards.Cli;

// Messages and files spell numbers the same way in every locale.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

return await CommandLine.RunAsync(args, new Terminal(Console.Out, Console.Error, EmbeddedSilo.Start), CancellationToken.None);
