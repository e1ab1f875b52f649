using System.Net;
using System.Net.Http.Headers;
using System.Text.RegularExpressions;

namespace KarmaLane.Browser.Tests.Rig;

public sealed record Seen(int Status, string Html, HttpResponseHeaders Headers)
{
    public string? Location => Headers.Location?.OriginalString;

    public string Text => WebUtility.HtmlDecode(Html);

    /// <summary>The first group of the first match.</summary>
    public string Find(string pattern) =>
        Regex.Match(Html, pattern) is { Success: true } match ? WebUtility.HtmlDecode(match.Groups[1].Value) : throw new InvalidOperationException($"No {pattern} in {Html}");

    public string Field(string name) => Find($"name=\"{name}\" value=\"([^\"]*)\"");
}

/// <summary>A browser reduced to its cookies and the last anti-forgery token that it saw. It follows no redirect.</summary>
public sealed class Visitor(string site)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false, AllowAutoRedirect = false });

    public string Site { get; set; } = site;

    /// <summary>The name that a proxy in front of the node would pass on.</summary>
    public string? Host { get; init; }

    public string? UserAgent { get; init; }

    public string? AcceptLanguage { get; set; }

    public Dictionary<string, string> Cookies { get; } = [];

    public string Token { get; set; } = "";

    public Task<Seen> Get(string address) => Send(HttpMethod.Get, address, null);

    public Task<Seen> Post(string address, params (string Name, string Value)[] fields) =>
        Send(HttpMethod.Post, address, new FormUrlEncodedContent([new("antiforgery", Token), .. fields.Select(field => new KeyValuePair<string, string>(field.Name, field.Value))]));

    public Task<Seen> Upload(string address, string file, params (string Name, string Value)[] fields)
    {
        var form = new MultipartFormDataContent { { new StringContent(Token), "antiforgery" }, { new StringContent(file), "file", "upload" } };
        foreach (var (name, value) in fields) form.Add(new StringContent(value), name);
        return Send(HttpMethod.Post, address, form);
    }

    /// <summary>Begins the city's sign-in, and visits the provider.</summary>
    /// <returns>The path to which the provider sends the browser back.</returns>
    public async Task<string> Authorize()
    {
        var begun = await Get("/sign-in/city");
        var answered = await new Visitor(Site).Get(begun.Location!);
        return new Uri(answered.Location!).PathAndQuery;
    }

    private async Task<Seen> Send(HttpMethod method, string address, HttpContent? content)
    {
        using var request = new HttpRequestMessage(method, new Uri(new Uri(Site), address)) { Content = content, Headers = { Host = Host } };
        request.Headers.Add("Accept", "text/html");
        if (AcceptLanguage is not null) request.Headers.TryAddWithoutValidation("Accept-Language", AcceptLanguage);
        if (UserAgent is not null) request.Headers.TryAddWithoutValidation("User-Agent", UserAgent);
        request.Headers.TryAddWithoutValidation("Cookie", string.Join("; ", Cookies.Select(cookie => $"{cookie.Key}={cookie.Value}")));
        using var response = await Http.SendAsync(request);
        foreach (var cookie in (response.Headers.TryGetValues("Set-Cookie", out var set) ? set : []).Select(line => line.Split(';')[0].Split('=', 2)))
        {
            if (cookie[1] == "") Cookies.Remove(cookie[0]);
            else Cookies[cookie[0]] = cookie[1];
        }

        var seen = new Seen((int)response.StatusCode, await response.Content.ReadAsStringAsync(), response.Headers);
        if (seen.Html.Contains("name=\"antiforgery\"", StringComparison.Ordinal)) Token = seen.Field("antiforgery");
        return seen;
    }
}
