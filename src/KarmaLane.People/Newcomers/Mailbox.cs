using System.Text.RegularExpressions;

namespace KarmaLane.People.Newcomers;

/// <summary>The addresses by which people can join. Each has one spelling, apart from its case and its +tag.</summary>
public static partial class Mailbox
{
    private const int MostCharacters = 254;

    /// <summary>
    /// Stricter than the roster. With quotes, comments, lists or routing marks, one mailbox could be written in endless ways,
    /// and mail for an allowed domain could be delivered outside it.
    /// </summary>
    public static bool IsPlain(string address) => address.Length <= MostCharacters && Plain().IsMatch(address);

    /// <summary>Without case or +tag, as the database's function <c>service.mailbox</c> has it.</summary>
    public static string Of(string address) => Tag().Replace(address.ToLowerInvariant(), "@");

    internal static string DomainOf(string address) => Of(address).Split('@')[^1];

    [GeneratedRegex(@"^[A-Za-z0-9_][A-Za-z0-9_'+=-]*(\.[A-Za-z0-9_'+=-]+)*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"\+[^@]*@")]
    private static partial Regex Tag();
}
