namespace KarmaLane.People.Mail;

/// <summary>Where people reach the service. A mailed link is never built from a request, whose sender picks its host.</summary>
/// <param name="origin">Asked each time, since a node may learn its own port only once it listens.</param>
public sealed class PublicUrl(Func<Uri> origin)
{
    public Uri Origin => origin();

    /// <param name="path">Starts with a slash.</param>
    public string Of(string path) => Origin.GetLeftPart(UriPartial.Authority) + path;
}
