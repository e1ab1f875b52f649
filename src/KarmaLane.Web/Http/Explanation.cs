namespace KarmaLane.Web.Http;

/// <summary>A refusal's message that is fit for a commuter's error page. Others are for programmers, in English.</summary>
internal sealed record Explanation(string Text)
{
    /// <param name="text">In the reader's language.</param>
    public static RefusedException Refuse(HttpContext context, RefusalCode code, string text)
    {
        context.Features.Set(new Explanation(text));
        return new(new Refusal(code, text));
    }
}
