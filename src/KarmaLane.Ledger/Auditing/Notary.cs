using System.Security.Cryptography;
using KarmaLane.Audit.Signing;
using KarmaLane.Ledger.Books;
using KarmaLane.Storage.Secrets;

namespace KarmaLane.Ledger.Auditing;

/// <summary>Keeps the signing key, which lives in a file. The database knows only its public half.</summary>
public sealed class Notary(Database database, Bookkeeper bookkeeper, SigningKeyFile file)
{
    private const long FirstKeyLock = 0x4B6579;

    private SigningKey? _key;

    /// <summary>Makes the key on the very first start, and from then on refuses to run without it.</summary>
    /// <returns>The installation's name.</returns>
    public async Task<string> Start()
    {
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();

        // Nodes that start together on one folder must not each make a key.
        await context.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock({FirstKeyLock})");
        if (!await context.Installation.AnyAsync())
        {
            var name = $"karmalane/{RandomNumberGenerator.GetHexString(16, lowercase: true)}";
            var key = file.ReadOrCreate().PublicKey;
            await context.Database.ExecuteSqlAsync(
                $"INSERT INTO service.installation (id, name, public_key, revocations) VALUES (1, {name}, {key}, 0)");
        }

        var installation = await context.Installation.SingleAsync();
        await transaction.CommitAsync();
        _key = file.ReadMatching(installation.PublicKey)
            ?? throw file.Unusable(File.Exists(file.Path) ? "not the one that this database's logs are signed with" : "missing");
        return installation.Name;
    }

    /// <summary>
    /// Makes a new key, and announces it in every scheme's log. If it is cut short, running it again finishes the work.
    /// </summary>
    public async Task<IReadOnlyList<VerifierKey>> Replace(string author)
    {
        await using var context = database.Context();
        if (!await context.Installation.AnyAsync())
        {
            throw new RefusedException(Refusal.NotFound(
                "No node has run on this database, so it has no key to replace. Give the --data and --database of your node."));
        }

        var key = file.Replace();
        await using (var transaction = await context.Database.BeginTransactionAsync())
        {
            await context.Installation.ExecuteUpdateAsync(set => set.SetProperty(row => row.PublicKey, key.PublicKey));
            await Sealer.ResealAll(context, file);
            await transaction.CommitAsync();
        }

        List<VerifierKey> announced = [];
        foreach (var scheme in await context.Schemes.Select(row => row.Id).ToListAsync())
        {
            await using var books = await bookkeeper.Open(scheme);
            announced.Add(key.VerifierFor(books.Scheme.Key.Name));
            await books.Log.Append(new KeySet(announced[^1].ToString()), new Note(author));
            books.Record(author, "Replaced the signing key");
            await books.Commit();
        }

        return announced;
    }

    /// <summary>Reads the file again if the log names another key, so that a replacement needs no restart.</summary>
    internal SigningKey KeyFor(VerifierKey verifier)
    {
        if (_key is { } key && verifier.PublicKey.SequenceEqual(key.PublicKey)) return key;
        return _key = file.ReadMatching(verifier.PublicKey) ?? throw SigningKeyFile.Outdated();
    }
}
