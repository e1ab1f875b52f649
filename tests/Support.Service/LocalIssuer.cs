using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace KarmaLane.Tests;

/// <summary>An OpenID Connect provider on loopback, in the place of a city's.</summary>
public sealed class LocalIssuer : IAsyncDisposable
{
    public const string ClientId = "karmalane-pages";
    public const string ClientSecret = "a-secret-for-tests-only";

    private readonly ConcurrentDictionary<string, Dictionary<string, string>> _codes = new();
    private readonly RSA _key = RSA.Create(2048);
    private readonly WebApplication _app;

    private LocalIssuer()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        _app = builder.Build();

        var key = _key.ExportParameters(includePrivateParameters: false);
        _app.MapGet("/.well-known/openid-configuration", () => new
        {
            issuer = Url,
            jwks_uri = $"{Url}/keys",
            authorization_endpoint = $"{Url}/authorize",
            token_endpoint = $"{Url}/token",
        });
        _app.MapGet("/authorize", Authorize);
        _app.MapPost("/token", Redeem);
        _app.MapGet("/keys", () => new
        {
            keys = new[] { new { kty = "RSA", kid = "1", n = Base64Url.EncodeToString(key.Modulus), e = Base64Url.EncodeToString(key.Exponent) } },
        });
    }

    public string Url => _app.Urls.Single();

    /// <summary>Who signs in at the next visit, and what is wrong with their ID token.</summary>
    public (string Subject, string[] Roles, Action<SecurityTokenDescriptor>? Spoil) Visitor { get; set; }

    public static async Task<LocalIssuer> Start()
    {
        var issuer = new LocalIssuer();
        await issuer._app.StartAsync();
        return issuer;
    }

    /// <param name="spoil">Changes the token before it is signed.</param>
    public string Token(string subject, string[]? roles = null, Action<SecurityTokenDescriptor>? spoil = null)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = Url,
            Audience = "karmalane",
            Claims = new Dictionary<string, object> { ["sub"] = subject, ["karmalane_roles"] = roles ?? [] },
            SigningCredentials = new(new RsaSecurityKey(_key) { KeyId = "1" }, SecurityAlgorithms.RsaSha256),
        };
        spoil?.Invoke(token);
        return new JsonWebTokenHandler().CreateToken(token);
    }

    public async ValueTask DisposeAsync()
    {
        await _app.DisposeAsync();
        _key.Dispose();
    }

    private IResult Authorize(HttpRequest request)
    {
        var (code, asked) = ($"{Guid.NewGuid()}", request.Query.ToDictionary(field => field.Key, field => $"{field.Value}"));
        if ((asked["client_id"], asked["response_type"], asked["code_challenge_method"]) != (ClientId, "code", "S256")) return Results.BadRequest();
        _codes[code] = asked;
        return Results.Redirect($"{asked["redirect_uri"]}?code={code}&state={asked["state"]}");
    }

    private async Task<IResult> Redeem(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        if (!_codes.TryRemove($"{form["code"]}", out var asked)
            || asked["redirect_uri"] != form["redirect_uri"]
            || asked["code_challenge"] != Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes($"{form["code_verifier"]}")))
            || request.Headers.Authorization != $"Basic {Convert.ToBase64String(Encoding.ASCII.GetBytes($"{ClientId}:{ClientSecret}"))}")
        {
            return Results.BadRequest();
        }

        return Results.Ok(new
        {
            id_token = Token(Visitor.Subject, Visitor.Roles, token =>
            {
                (token.Audience, token.Claims["nonce"]) = (ClientId, asked["nonce"]);
                Visitor.Spoil?.Invoke(token);
            }),
        });
    }
}
