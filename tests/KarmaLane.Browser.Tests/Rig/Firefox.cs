using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;

namespace KarmaLane.Browser.Tests.Rig;

/// <summary>A tab of the system's own Firefox, driven by WebDriver BiDi. Playwright drives only its own patched build.</summary>
internal sealed class Firefox : IAsyncDisposable
{
    private const string Listening = "WebDriver BiDi listening on ";

    private readonly string _program = Installed.Require(Installed.Find("firefox-esr", "firefox"), "Firefox is not installed.");
    private readonly DirectoryInfo _profile = Directory.CreateTempSubdirectory("karmalane-firefox-");
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(5));
    private readonly ClientWebSocket _socket = new() { Options = { Proxy = null } };
    private readonly Process _process;
    private string? _tab;
    private int _commands;
    private int _loads;

    public Firefox(string language)
    {
        // Without DNS it reaches only the node, which has an address, and none of its maker's services.
        File.WriteAllText(Path.Join(_profile.FullName, "user.js"), $"""
            user_pref("intl.accept_languages", "{language}");
            user_pref("network.dns.disabled", true);
            user_pref("network.proxy.type", 0);
            """);
        string[] arguments = ["--headless", "--no-remote", "--remote-debugging-port=0", "--profile", _profile.FullName];
        _process = Process.Start(new ProcessStartInfo(_program, arguments) { RedirectStandardError = true })!;
    }

    public async Task Open(string address)
    {
        await _socket.ConnectAsync(await Endpoint(), _patience.Token);
        await Send("session.new", new { capabilities = new { } });
        _tab = (await Send("browsingContext.create", new { type = "tab" })).GetProperty("context").GetString();
        await Send("browsingContext.setViewport", new { context = _tab, viewport = new { width = 360, height = 740 } });
        await Send("session.subscribe", new { events = (string[])["browsingContext.load"], contexts = (string?[])[_tab] });
        await Send("browsingContext.navigate", new { context = _tab, url = address, wait = "complete" });
    }

    /// <summary>Clicks the link or button that has this text, and waits for the page that follows.</summary>
    public async Task Follow(string text)
    {
        var before = _loads;
        await Click($"//*[self::a or self::button][contains(., '{text}')]");
        while (_loads == before) await Receive();
    }

    public Task Unfold(string summary) => Click($"//summary[contains(., '{summary}')]");

    /// <summary>Types into the first field with this label. In a list, that picks the choice that begins so.</summary>
    public async Task Type(string label, string text)
    {
        await Evaluate($"{NodeAt($"//label[. = '{label}']")}.control.focus()");
        var keys = from letter in text
                   from type in (string[])["keyDown", "keyUp"]
                   select new { type, value = $"{letter}" };
        await Perform(new { type = "key", id = "keyboard", actions = keys });
    }

    public async Task<string> Text(string selector = "main") =>
        (await Evaluate($"document.querySelector('{selector}').innerText")).GetProperty("value").GetString()!;

    public async ValueTask DisposeAsync()
    {
        _process.Kill(entireProcessTree: true);
        await _process.WaitForExitAsync();
        _process.Dispose();
        _socket.Dispose();
        _patience.Dispose();
        _profile.Delete(recursive: true);
    }

    private static string NodeAt(string path) =>
        $"document.evaluate(\"{path}\", document, null, XPathResult.FIRST_ORDERED_NODE_TYPE).singleNodeValue";

    private async Task<Uri> Endpoint()
    {
        while (await _process.StandardError.ReadLineAsync(_patience.Token) is { } line)
        {
            if (!line.StartsWith(Listening, StringComparison.Ordinal)) continue;

            // Left unread, the pipe would fill and stop the browser.
            _ = _process.StandardError.ReadToEndAsync(_patience.Token);
            return new Uri($"{line[Listening.Length..]}/session");
        }

        throw new InvalidOperationException("Firefox ended before it listened.");
    }

    private async Task Click(string path)
    {
        var node = await Evaluate($"(node => (node.scrollIntoView({{ block: 'center' }}), node))({NodeAt(path)})");
        var origin = new { type = "element", element = new { sharedId = node.GetProperty("sharedId") } };
        object[] actions =
        [
            new { type = "pointerMove", x = 0, y = 0, origin },
            new { type = "pointerDown", button = 0 },
            new { type = "pointerUp", button = 0 },
        ];
        await Perform(new { type = "pointer", id = "mouse", actions });
    }

    private Task<JsonElement> Perform(object device) =>
        Send("input.performActions", new { context = _tab, actions = (object[])[device] });

    private async Task<JsonElement> Evaluate(string expression)
    {
        var outcome = await Send("script.evaluate", new { expression, target = new { context = _tab }, awaitPromise = false });
        Assert.True(outcome.TryGetProperty("result", out var result), $"{expression}: {outcome}");
        return result;
    }

    private async Task<JsonElement> Send(string method, object parameters)
    {
        var command = JsonSerializer.SerializeToUtf8Bytes(new { id = ++_commands, method, @params = parameters });
        await _socket.SendAsync(command, WebSocketMessageType.Text, endOfMessage: true, _patience.Token);
        var answer = await Receive();
        while (!answer.TryGetProperty("id", out _)) answer = await Receive();
        Assert.True(answer.TryGetProperty("result", out var result), $"{method}: {answer}");
        return result;
    }

    private async Task<JsonElement> Receive()
    {
        using var bytes = new MemoryStream();
        var buffer = new byte[4096];
        for (var isWhole = false; !isWhole;)
        {
            var part = await _socket.ReceiveAsync(buffer, _patience.Token);
            bytes.Write(buffer, 0, part.Count);
            isWhole = part.EndOfMessage;
        }

        // Loading is the only event that is asked for.
        var message = JsonElement.Parse(bytes.ToArray());
        if (message.GetProperty("type").ValueEquals("event")) _loads++;
        return message;
    }
}
