namespace Scorecards.Cli;

/// <summary>What a command has to work with.</summary>
/// <param name="Out">For the summary.</param>
/// <param name="Error">For progress, warnings and errors.</param>
/// <param name="StartEngine">Called only by a command that needs one.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<IEngine> StartEngine)
{
    /// <summary>The credential for a gateway.</summary>
    public string? ApiKey { get; init; } = Environment.GetEnvironmentVariable(GatewayClient.KeyVariable);

    public RunLog NewLog() => new(Error.WriteLine);
}

internal static class ExitCode
{
    public const int Done = 0;
    public const int OurFault = 1;
    public const int BadInput = 2;
    public const int SomeRowsUnscored = 3;
    public const int Alert = 4;

    /// <summary>What a shell reports for Ctrl-C.</summary>
    public const int Interrupted = 130;
}
