using KarmaLane.Audit.Receipts;
using KarmaLane.Audit.Signing;
using KarmaLane.Audit.Verification;

namespace KarmaLane.Cli.Commands;

internal static class AuditCommand
{
    public static Command Create() => new("audit", "Check a scheme's ledger without trusting the city.")
    {
        Client.ExportCommand.Create(), Verify(), CheckReceipt(),
    };

    private static Option<string> KeyOption() => new("--key")
    {
        Description = "The scheme's verifier key, as /audit/key answers it, or a file that holds it.",
        HelpName = "VKEY",
        Required = true,
    };

    private static VerifierKey ReadKey(string keyOrPath)
    {
        if (VerifierKey.TryParse(keyOrPath, out var key)) return key;
        if (File.Exists(keyOrPath) && VerifierKey.TryParse(ReadText(new FileInfo(keyOrPath), Checkpoint.MaxLength), out key)) return key;
        throw new CommandException("--key is neither a verifier key (name+id+key) nor a file that holds one. Give what /audit/key answers.");
    }

    private static Command Verify()
    {
        var file = new Argument<FileInfo>("FILE") { Description = "An audit export." };
        var key = KeyOption();
        var since = new Option<FileInfo>("--since")
        {
            Description = "A checkpoint saved earlier. Proves that the history it signs is unchanged.",
            HelpName = "CHECKPOINT_FILE",
        };
        var command = new Command("verify", "Replay an export by the rules, with no server or database.") { file, key, since };
        command.SetAction(parsed =>
        {
            var verifierKey = ReadKey(parsed.GetRequiredValue(key));
            var earlier = parsed.GetValue(since) is { } saved ? ReadText(saved, Checkpoint.MaxLength) : null;
            using var zip = parsed.GetRequiredValue(file).OpenInput();
            if (!zip.CanSeek) throw new CommandException("An export cannot be read from a pipe. Save it to a file first.");
            Console.WriteLine(ExportVerifier.Verify(zip, verifierKey, earlier).Value.InWords());
        });
        return command;
    }

    private static Command CheckReceipt()
    {
        var file = new Argument<FileInfo>("FILE") { Description = "A commuter's receipt for one day." };
        var key = KeyOption();
        var command = new Command("receipt", "Check one commuter's receipt, with no server or database.") { file, key };
        command.SetAction(parsed =>
        {
            var verifierKey = ReadKey(parsed.GetRequiredValue(key));
            var receipt = ReadText(parsed.GetRequiredValue(file), Receipt.MaxLength);
            Console.WriteLine(ReceiptVerifier.Verify(receipt, verifierKey).Value.InWords());
        });
        return command;
    }

    /// <summary>Reads UTF-8, or whatever encoding a byte order mark names.</summary>
    private static string ReadText(FileInfo file, int maxLength)
    {
        using var reader = new StreamReader(file.OpenInput());
        var text = new char[maxLength + 1];
        var length = reader.ReadBlock(text);
        return length <= maxLength
            ? new string(text, 0, length)
            : throw new CommandException($"The file {file} is longer than the limit of {maxLength} characters. Is it the right one?");
    }
}
