using System.Text;
using System.Text.Json;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Proofs;
using KarmaLane.Audit.Replay;
using KarmaLane.Audit.Signing;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;

namespace KarmaLane.Audit.Receipts;

/// <summary>Checks that the city signed a receipt's line, and that the line agrees with the day's public results.</summary>
public static class ReceiptVerifier
{
    public static Outcome<ProvenResult> Verify(string receipt, VerifierKey key) => Fault.Catch(() => Verify(Parse(receipt), key));

    private static Receipt Parse(string text)
    {
        Fault.Unless(text.Length <= Receipt.MaxLength, $"This file is longer than a receipt's limit of {Receipt.MaxLength} characters.");
        var json = Encoding.UTF8.GetBytes(text);
        var version = VersionOf(json) ?? throw Fault.Of("This file is not a whole KarmaLane receipt. Fetch the receipt again.");
        Fault.Unless(
            version <= FormatVersion.Current,
            $"This receipt is of version {version}, and this program reads up to version {FormatVersion.Current}. "
            + "Use a newer karmalane.");
        return Parsing.Read<Receipt>(json, "The receipt");
    }

    private static int? VersionOf(byte[] json)
    {
        try
        {
            var heading = JsonSerializer.Deserialize<Heading>(json, JsonSerializerOptions.Web);
            return heading is { Format: Receipt.FormatName, Version: > 0 } ? heading.Version : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static ProvenResult Verify(Receipt receipt, VerifierKey key)
    {
        var checkpoint = Checkpoint.Open(receipt.Checkpoint, key) ?? throw Fault.Of(
            "The receipt's checkpoint is not signed by this key. Use the key that the scheme had when the receipt was fetched.");

        using var hasher = new TreeHasher();
        var (body, text) = (Encoding.UTF8.GetBytes(receipt.Entry), Encoding.UTF8.GetBytes(receipt.Line));
        var entry = Parsing.EntryOf(body, "The receipt's entry");
        Fault.Unless(
            Proves(receipt.EntryProof, hasher.Leaf(body), entry.Index, checkpoint.Size, checkpoint.Root.ToArray()),
            "The receipt's entry is not in the log that the checkpoint signs, so the receipt was altered or damaged.");

        // With a salt of any other length, bytes could move between it and the line's account number.
        Fault.Unless(
            receipt.Salt.Length == LineHasher.SaltLength
            && Spelling.FromHex(entry.LinesRoot ?? "", Hash.Length) is { } root
            && Proves(receipt.LineProof, hasher.Leaf(receipt.Salt, text), receipt.LineIndex, entry.Lines, root),
            "The receipt's line is not one that its entry commits to, so the receipt was altered or damaged.");

        var settled = entry.Event as DaySettled ?? throw Fault.Of("The receipt's entry is not a settlement.");
        var line = ParseLine(text);
        var auction = settled.Auctions.FirstOrDefault(auction => auction.Id == line.Auction);
        EntryCheck.Naming(entry.Index, entry, () => CheckAgreement(line, auction, settled.Dividend));
        return new ProvenResult(checkpoint, entry.Index, entry.Day, line, auction, settled.Dividend) { Round = settled.Round };
    }

    private static bool Proves(IReadOnlyList<byte[]> proof, Hash leaf, long index, long size, byte[] root) =>
        size > 0 && ProofCheck.Inclusion((ulong)index, (ulong)size, leaf.ToArray(), proof, root);

    private static Line ParseLine(byte[] text)
    {
        try
        {
            return new LineParser().Parse(text);
        }
        catch (FormatException error)
        {
            throw Fault.Of($"The receipt's line is signed, but cannot be read. {error.Message}");
        }
    }

    private static void CheckAgreement(Line line, AuctionResult? auction, Karma dividend)
    {
        var account = $"account {line.Account}";
        Fault.Unless(
            line.Auction is null || auction is not null,
            $"The bid of {account} is in auction {line.Auction}, which the day did not have.");
        Fault.Unless(line.Bid <= line.Balance - line.Net, $"The bid of {account} is more than it held.");

        var price = auction?.Price?.ToString() ?? "none";
        Fault.Unless(
            !line.Won || line.Bid >= auction?.Price,
            $"The result of {account} is a win, but it bid {line.Bid} and the price is {price}.");
        Fault.Unless(
            line.Won || auction?.WouldHaveWon(line.Bid) != true,
            $"The result of {account} is a loss, but its bid of {line.Bid} wins at a price of {price}.");

        Fault.Expect($"The payment of {account}", line.Paid, line.Won ? auction!.Price : Karma.Zero);

        // A bidder at the ceiling gets nothing, and a receipt does not show the ceiling. Anyone else has a line only as a recipient.
        if (line.Auction is null || line.Gained != Karma.Zero) Fault.Expect($"The gain of {account}", line.Gained, dividend);
    }

    /// <summary>What every version of a receipt has.</summary>
    private sealed record Heading(string? Format, int Version);
}
