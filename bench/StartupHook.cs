using Scorecards.Cli;

/// <summary>Turns the installed tool into an empty silo that starts and stops, so that the baseline runs the very same binaries. The runtime fixes this name.</summary>
#pragma warning disable CA1050
internal static class StartupHook
#pragma warning restore CA1050
{
    public static void Initialize()
    {
        using (var host = EmbeddedSilo.StartHostAsync().GetAwaiter().GetResult())
        {
            host.StopAsync().GetAwaiter().GetResult();
        }

        Environment.Exit(0);
    }
}
