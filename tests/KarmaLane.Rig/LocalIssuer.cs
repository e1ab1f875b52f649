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

namespace KarmaLane.Rig;

/// <summary>An OpenID Connect provider on loopback, in the place of a city's.</summary>
public sealed class LocalIssuer : IAsyncDisposable
{
    public const string ClientId = "karmalane-pages";
    public const string ClientSecret = "a-secret-for-tests-only";

    private readonly ConcurrentDictionary<string, Dictionary<string, string>> _codes = new();
    private readonly WebApplication _app;
    private RsaSecurityKey _key = NewKey("1");
    private int _keyFetches;

    private LocalIssuer()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        _app = builder.Build();

        _app.Use((context, next) => IsDown ? Results.StatusCode(502).ExecuteAsync(context) : next(context));
        _app.MapGet("/.well-known/openid-configuration", () => new
        {
            issuer = Url,
            jwks_uri = $"{Url}/keys",
            authorization_endpoint = $"{Url}/authorize",
            token_endpoint = $"{Url}/token",
            token_endpoint_auth_methods_supported = AuthMethods,
        });
        _app.MapGet("/authorize", Authorize);
        _app.MapPost("/token", Redeem);
        _app.MapGet("/keys", ListKeys);
    }

    public string Url => _app.Urls.Single();

    /// <summary>Answers as the proxy in front of a dead provider does.</summary>
    public bool IsDown { get; set; }

    /// <summary>The ways in which the client may send its secret. With none named, it is Basic.</summary>
    public string[] AuthMethods { get; set; } = [];

    public int KeyFetches => _keyFetches;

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
            SigningCredentials = new(_key, SecurityAlgorithms.RsaSha256),
        };
        spoil?.Invoke(token);
        return new JsonWebTokenHandler().CreateToken(token);
    }

    /// <summary>Signs with a new key from now on, and withdraws the old one.</summary>
    public void RotateKey() => _key = NewKey($"{Guid.NewGuid()}");

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private static RsaSecurityKey NewKey(string id)
    {
        using var rsa = RSA.Create(2048);
        return new RsaSecurityKey(rsa.ExportParameters(includePrivateParameters: true)) { KeyId = id };
    }

    private object ListKeys()
    {
        Interlocked.Increment(ref _keyFetches);
        var (n, e) = (Base64Url.EncodeToString(_key.Parameters.Modulus), Base64Url.EncodeToString(_key.Parameters.Exponent));
        return new { keys = new[] { new { kty = "RSA", kid = _key.KeyId, n, e } } };
    }

    /// <summary>A client must use one method, and no more.</summary>
    private bool IsClient(HttpRequest request, IFormCollection form)
    {
        var (header, posted) = ($"{request.Headers.Authorization}", $"{form["client_secret"]}");
        var basic = $"Basic {Convert.ToBase64String(Encoding.ASCII.GetBytes($"{ClientId}:{ClientSecret}"))}";
        return (header, posted) == (AuthMethods.Contains("client_secret_post") ? ("", ClientSecret) : (basic, ""));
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
        if (!IsClient(request, form)) return Results.BadRequest(new { error = "invalid_client" });
        var challenge = Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes($"{form["code_verifier"]}")));
        if (!_codes.TryRemove($"{form["code"]}", out var asked)
            || asked["redirect_uri"] != form["redirect_uri"]
            || asked["code_challenge"] != challenge)
        {
            return Results.BadRequest();
        }

        return Results.Ok(new
        {
            access_token = "unused",
            token_type = "Bearer",
            id_token = Token(Visitor.Subject, Visitor.Roles, token =>
            {
                (token.Audience, token.Claims["nonce"]) = (ClientId, asked["nonce"]);
                Visitor.Spoil?.Invoke(token);
            }),
        });
    }
}
