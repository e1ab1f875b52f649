using System.Text.Json.Serialization;
using KarmaLane.Core.Json;

namespace KarmaLane.People.Access;

[JsonConverter(typeof(WordConverter<Role>))]
public enum Role
{
    Commuter,
    App,
    Operator,
    Roadside,
    Auditor,
    Admin,
    Metrics,
}

/// <summary>Whoever is behind a request.</summary>
/// <param name="Id">The key's id, or for a token its subject.</param>
/// <param name="Scheme">Null for the roles that stand above any scheme: admin and metrics.</param>
/// <param name="Name">How their actions are signed in the record.</param>
public sealed record Caller(string Id, Role Role, string? Scheme, string? Commuter, string Name)
{
    internal static Caller OfKey(Guid id, string role, string? scheme, string? commuter, string? name) =>
        new($"{id}", Words.Parse<Role>(role), scheme, commuter, name ?? $"{role} key {id}");
}
