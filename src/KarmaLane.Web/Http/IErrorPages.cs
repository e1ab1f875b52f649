namespace KarmaLane.Web.Http;

internal interface IErrorPages
{
    /// <summary>The problem as a person in a browser should meet it, or null if the request wants JSON.</summary>
    IResult? For(HttpContext context, Problem problem);
}
