using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Scorecards.Tests;

/// <summary>One page in the machine's own Chromium, which is found on PATH or in SCORECARDS_TEST_CHROMIUM.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    private const int PatienceMilliseconds = 120_000;

    private readonly ConcurrentQueue<string> _faults = [];

    public IPage Page => page;

    /// <summary>Errors in scripts, breaches of the content security policy, and requests to any other server.</summary>
    public IEnumerable<string> Faults => _faults;

    /// <summary>Skips the test where there is none.</summary>
    public static async Task<Chromium> StartAsync()
    {
        var path = Environment.GetEnvironmentVariable("SCORECARDS_TEST_CHROMIUM") ?? Machine.Find("google-chrome") ?? Machine.Require("chromium");
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = path,
            ChromiumSandbox = !Environment.IsPrivilegedProcess,
            Args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--disable-gpu", "--no-proxy-server"],
        });
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1366, Height = 768 } });
        page.SetDefaultTimeout(PatienceMilliseconds);
        return new Chromium(playwright, browser, page);
    }

    public async Task SignInAsync(Api api)
    {
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Type == "error" && !message.Text.Contains("status of 4", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) => Note(!request.Url.Contains(api.Url, StringComparison.Ordinal), request.Url);
        await page.GotoAsync(api.Url);
        await EnterAsync("API key", api.Key!);
        await Button("Sign out").WaitForAsync();

        void Note(bool isFault, string what)
        {
            if (isFault)
            {
                _faults.Enqueue(what);
            }
        }
    }

    public ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Field(string label) => page.GetByLabel(label, new() { Exact = true });

    public ILocator Table(string name) => page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    /// <param name="number">From 1.</param>
    public ILocator Column(string table, int number) => Table(table).Locator($"td:nth-child({number})");

    public ILocator Tile(string label) => page.Locator(".tile", new() { Has = page.GetByText(label, new() { Exact = true }) }).Locator("strong");

    public async Task EnterAsync(string label, string text)
    {
        await Field(label).FillAsync(text);
        await Field(label).PressAsync("Enter");
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
