using System.Security.Cryptography;
using CsCheck;
using KarmaLane.Audit.Proofs;
using Hash = KarmaLane.Audit.Proofs.Hash;

namespace KarmaLane.Audit.Tests.Proofs;

public class LaneHasherTests
{
    private readonly LaneHasher _hasher = new();

    [Fact]
    public void A_message_of_every_length_gets_the_platform_s_digest() =>
        Assert.All(Enumerable.Range(0, LaneHasher.MaxLength + 1), length => Check([[.. Enumerable.Repeat((byte)0xff, length)]]));

    [Fact]
    public void Messages_of_mixed_lengths_do_not_disturb_each_other() =>
        Gen.Byte.Array[0, LaneHasher.MaxLength].Array[1, LaneHasher.Lanes].Holds(Check);

    [Fact]
    public void A_longer_message_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => _hasher.Message(0, LaneHasher.MaxLength + 1).Clear());

    private void Check(byte[][] messages)
    {
        foreach (var (lane, message) in messages.Index()) message.CopyTo(_hasher.Message(lane, message.Length));
        var digests = new Hash[messages.Length];

        _hasher.Digest(digests);

        Assert.Equal(messages.Select(message => new Hash(SHA256.HashData(message))), digests);
    }
}
