using System.Net;
using System.Text;

namespace KarmaLane.Lab.Reports;

/// <summary>One HTML file that needs nothing else: no script, font or image. All text given to it is escaped.</summary>
internal sealed class Page(string title)
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
        h1, h2 { line-height: 1.2; overflow-wrap: anywhere; }
        h2 { margin-top: 2.5rem; }
        p, li { max-width: 46rem; }
        .lead { font-size: 1.2rem; padding: 1rem 1.25rem; background: #eef5fb; border-left: 4px solid #0072b2; max-width: none; }
        .warnings { padding: 1rem 1.25rem 1rem 2.25rem; background: #fff6e5; border-left: 4px solid #d55e00; }
        .table { overflow-x: auto; margin: 1rem 0; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: .4rem .75rem; border-bottom: 1px solid #d8dee4; text-align: left; vertical-align: top; }
        .figures :is(th, td):not(:first-child) { text-align: right; }
        .figures td { white-space: nowrap; }
        .charts { display: flex; flex-wrap: wrap; gap: 1rem; }
        .charts div { flex: 1 1 28rem; max-width: 40rem; }
        svg { width: 100%; height: auto; }
        """;

    private readonly StringBuilder _body = new();

    public Page Heading(string text) => Add(Tag("h2", text));

    public Page Paragraph(string text) => Add(Tag("p", text));

    public Page Lead(string text) => Add($"<p class=\"lead\">{Escape(text)}</p>");

    public Page Warnings(IEnumerable<string> texts) => Add($"<ul class=\"warnings\">{Tags("li", texts)}</ul>");

    /// <param name="figures">Whether every column but the first holds numbers.</param>
    public Page Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows, bool figures = true)
    {
        Add($"<div class=\"table\" tabindex=\"0\"><table{(figures ? " class=\"figures\"" : "")}><thead><tr>{Tags("th", header)}</tr></thead><tbody>");
        foreach (var row in rows) Add($"<tr>{Tags("td", row)}</tr>");
        return Add("</tbody></table></div>");
    }

    public Page Charts(params IEnumerable<Chart> charts)
    {
        var images = charts.Select(chart => $"<div role=\"img\" aria-label=\"{Escape(chart.Title)}\">{chart.ToSvg()}</div>");
        return Add($"<div class=\"charts\">{string.Concat(images)}</div>");
    }

    public string ToHtml() => $"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        {Tag("title", title)}
        <style>
        {Style}
        </style>
        </head>
        <body><main>
        {Tag("h1", title)}
        {_body}</main></body>
        </html>

        """;

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Tag(string name, string text) => $"<{name}>{Escape(text)}</{name}>";

    private static string Tags(string name, IEnumerable<string> texts) => string.Concat(texts.Select(text => Tag(name, text)));

    private Page Add(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
