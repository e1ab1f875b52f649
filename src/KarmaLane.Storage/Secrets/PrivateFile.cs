using System.Text;

namespace KarmaLane.Storage.Secrets;

/// <summary>
/// A file that only its owner can read. It is written aside and then moved, so a file of its name is always whole.
/// </summary>
public sealed class PrivateFile : IDisposable
{
    private readonly string _path;
    private readonly FileStream _draft;

    public PrivateFile(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows()) options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        (_path, _draft) = (path, new FileStream($"{path}.unfinished-{Guid.NewGuid():N}", options));
    }

    public Stream Draft => _draft;

    public static void Write(string path, string text, bool overwrite)
    {
        using var file = new PrivateFile(path);
        file.Draft.Write(Encoding.UTF8.GetBytes(text));
        file.Commit(overwrite);
    }

    public void Commit(bool overwrite)
    {
        _draft.Flush(flushToDisk: true);
        _draft.Dispose();
        File.Move(_draft.Name, _path, overwrite);
        Folder.Flush(Path.GetDirectoryName(_draft.Name)!);
    }

    public void Dispose()
    {
        try
        {
            _draft.Dispose();
        }
        finally
        {
            File.Delete(_draft.Name);
        }
    }
}
