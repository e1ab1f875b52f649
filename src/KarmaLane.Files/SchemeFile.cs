using KarmaLane.Core.Schemes;

namespace KarmaLane.Files;

public static class SchemeFile
{
    public static SchemeDraft Read(Stream file) => JsonFile.Read<SchemeDraft>(file);
}
