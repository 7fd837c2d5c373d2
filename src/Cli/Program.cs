using System.Globalization;
using System.Runtime.InteropServices;
using Scorecards.Cli;

// Messages and files spell numbers the same way in every locale.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// A closed terminal is treated as Ctrl-C, so that unfinished output is removed.
using var hangUp = new CancellationTokenSource();
using var registration = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
{
    signal.Cancel = true;
    hangUp.Cancel();
});

return await CommandLine.RunAsync(args, new Terminal(Console.Out, Console.Error, EmbeddedSilo.Start), hangUp.Token);
