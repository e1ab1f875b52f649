using KarmaLane.Core;

namespace KarmaLane.Files.Reading;

/// <summary>Refusals of a file as a whole.</summary>
internal static class Refuse
{
    public static RefusedException Invalid(string message) => new(new Refusal(RefusalCode.InvalidRequest, message));

    public static RefusedException TooLarge(string message) => new(Refusal.TooLarge(message));

    public static void IfEmptyOrOver(int limitBytes, Stream file)
    {
        if (file.Length == 0) throw Invalid("The file is empty.");
        if (file.Length > limitBytes) throw TooLarge($"The file is larger than {limitBytes >> 20} MiB, the limit for its kind.");
    }
}
