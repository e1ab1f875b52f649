using KarmaLane.Audit.Signing;
using KarmaLane.Audit.Tests.City;
using KarmaLane.Audit.Verification;

namespace KarmaLane.Audit.Tests.Verification;

public class KeyAndHistoryTests
{
    private readonly TestCity _city = Stories.OneDay();

    private MemoryLog Log => _city.Log;

    [Fact]
    public async Task A_wrong_key_is_refused() =>
        Assert.StartsWith("The checkpoint is not signed by this key.", await FaultUnder(MemoryLog.KeyOf(9).VerifierFor(MemoryLog.Origin)));

    [Fact]
    public async Task The_key_of_another_scheme_is_refused() =>
        Assert.Contains("but the key is for \"other\"", await FaultUnder(Log.Signer.VerifierFor("other")));

    [Fact]
    public async Task A_key_that_the_log_never_names_is_refused()
    {
        Log.Signer = MemoryLog.KeyOf(9);

        Assert.Contains("never names it", await Log.Fault());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_replaced_key_must_be_confirmed_with_the_city_whichever_key_signs(byte signer)
    {
        var old = Log.Key;
        var replacement = _city.ReplaceKey(2).Log.Key;
        Log.Signer = MemoryLog.KeyOf(signer);

        var fault = await FaultUnder(old);

        Assert.Contains($"entry 6 replaced this key, and that its key is now {replacement}.", fault);
        Assert.Contains("confirm the new key with the city", fault);
    }

    [Fact]
    public async Task An_earlier_checkpoint_may_be_signed_by_a_replaced_key()
    {
        var saved = Log.Checkpoint;

        Assert.Equal(6, (await _city.ReplaceKey(2).Settle().Log.Verify(saved)).Value.Since?.Size);
    }

    [Fact]
    public async Task An_earlier_checkpoint_is_read_as_people_save_it()
    {
        string[] spellings =
        [
            Log.Checkpoint, Log.Checkpoint.TrimEnd(), $"{Log.Checkpoint}\n\n", Log.Checkpoint.ReplaceLineEndings("\r\n"),
            $"{Log.Checkpoint}— witness.example AAAAAAAAAAAA\n",
        ];

        foreach (var saved in spellings) Assert.Null(await Log.Fault(saved));
    }

    [Fact]
    public async Task An_earlier_checkpoint_must_be_of_this_log_and_signed_by_one_of_its_keys()
    {
        var checkpoint = Checkpoint.Open(Log.Checkpoint, Log.Key)!;

        Assert.Contains("not signed by any key", await Log.Fault(MemoryLog.KeyOf(9).Sign(checkpoint)));
        Assert.Contains("of another log", await Log.Fault(Log.Signer.Sign(checkpoint with { Origin = "other" })));
        Assert.Contains("not a signed checkpoint", await Log.Fault("<html>Not found</html>"));
        Assert.Contains("not a signed checkpoint", await Log.Fault(Log.Checkpoint.Replace("\n6\n", "\nsix\n")));
    }

    private async Task<string?> FaultUnder(VerifierKey key) =>
        ExportVerifier.Verify(new MemoryStream(await Log.Export()), key, null).Refusal?.Message;
}
