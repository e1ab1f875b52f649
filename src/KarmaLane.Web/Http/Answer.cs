using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http.Metadata;

namespace KarmaLane.Web.Http;

/// <summary>200 with the value as JSON, or the refusal as a problem.</summary>
internal sealed class Answer<T>(Outcome<T> outcome) : IResult, IEndpointMetadataProvider
{
    private static readonly JsonTypeInfo<T> Shape = (JsonTypeInfo<T>)ApiJson.Options.GetTypeInfo(typeof(T));

    public static implicit operator Answer<T>(Outcome<T> outcome) => new(outcome);

    public static implicit operator Answer<T>(T value) => new(value);

    public static implicit operator Answer<T>(Refusal refusal) => new(refusal);

    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(new ProducesResponseTypeMetadata(StatusCodes.Status200OK, typeof(T), ["application/json"]));

    public Task ExecuteAsync(HttpContext httpContext)
    {
        if (outcome.Refusal is { } refusal) return Problem.Of(refusal).ExecuteAsync(httpContext);

        // Answers are small, and writing one whole costs less than streaming it in chunks.
        var (json, response) = (JsonSerializer.SerializeToUtf8Bytes(outcome.Value, Shape), httpContext.Response);
        (response.ContentType, response.ContentLength) = ("application/json; charset=utf-8", json.Length);
        return response.Body.WriteAsync(json).AsTask();
    }
}

/// <summary>204, or the refusal as a problem.</summary>
internal sealed class Done(Refusal? refusal) : IResult, IEndpointMetadataProvider
{
    public static implicit operator Done(Refusal? refusal) => new(refusal);

    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(new ProducesResponseTypeMetadata(StatusCodes.Status204NoContent, typeof(void)));

    public Task ExecuteAsync(HttpContext httpContext) => (refusal is null ? Results.NoContent() : Problem.Of(refusal)).ExecuteAsync(httpContext);
}
