using System.Reflection;
using KarmaLane.Core;
using Microsoft.AspNetCore.Http.Metadata;

namespace KarmaLane.Web.Http;

/// <summary>200 with the value as JSON, or the refusal as a problem.</summary>
internal sealed class Answer<T>(Outcome<T> outcome) : IResult, IEndpointMetadataProvider
{
    public static implicit operator Answer<T>(Outcome<T> outcome) => new(outcome);

    public static implicit operator Answer<T>(T value) => new(value);

    public static implicit operator Answer<T>(Refusal refusal) => new(refusal);

    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(new ProducesResponseTypeMetadata(StatusCodes.Status200OK, typeof(T), ["application/json"]));

    public Task ExecuteAsync(HttpContext httpContext) =>
        outcome.Refusal is { } refusal ? Problem.Of(refusal).ExecuteAsync(httpContext) : httpContext.Response.WriteAsJsonAsync(outcome.Value);
}

/// <summary>204, or the refusal as a problem.</summary>
internal sealed class Done(Refusal? refusal) : IResult, IEndpointMetadataProvider
{
    public static implicit operator Done(Refusal? refusal) => new(refusal);

    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(new ProducesResponseTypeMetadata(StatusCodes.Status204NoContent, typeof(void)));

    public Task ExecuteAsync(HttpContext httpContext) => (refusal is null ? Results.NoContent() : Problem.Of(refusal)).ExecuteAsync(httpContext);
}
