using Microsoft.AspNetCore.Http.Features;

namespace KarmaLane.Web.Http;

internal static class Upload
{
    /// <summary>Saves the request's body to a private file that vanishes on closing, so that readers can seek and memory stays small.</summary>
    public static async Task<Stream> Receive(this HttpRequest request, int maxBytes)
    {
        var tooLarge = new RefusedException(Refusal.TooLarge($"This file may be at most {maxBytes >> 20} MiB."));
        if (request.ContentLength > maxBytes) throw tooLarge;
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;

        var file = request.HttpContext.Response.ScratchFile();
        try
        {
            await request.Body.CopyToAsync(file, request.HttpContext.RequestAborted);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw tooLarge;
        }

        file.Position = 0;
        return file;
    }

    public static FileStream ScratchFile(this HttpResponse response)
    {
        var file = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16);
        response.RegisterForDisposeAsync(file);

        // Unlinked at once, so that not even a crash leaves a roster lying about.
        File.Delete(file.Name);
        return file;
    }

    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route) => route.Accepts<Stream>("*/*").WithMetadata(Weight.File);
}
