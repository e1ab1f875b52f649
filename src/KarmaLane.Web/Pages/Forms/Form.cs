using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;

namespace KarmaLane.Web.Pages.Forms;

/// <summary>What was typed into a form, and what is wrong with it. Fields are named as in the API, so a refusal finds its field.</summary>
internal sealed class Form(IFormCollection sent, Language language)
{
    private static readonly FormOptions Options = new() { ValueCountLimit = 8 * Limits.Auctions, MultipartBodyLengthLimit = Limits.TableBytes };

    private readonly Dictionary<string, string> _faults = [];

    public Dictionary<string, StringValues> Values { get; } = sent.ToDictionary();

    /// <summary>The language of whoever sent it, as in <c>form.L["Fill this in."]</c>.</summary>
    public Language L => language;

    public bool WasSent => Values.Count > 0;

    public bool IsValid => _faults.Count == 0 && Refusal is null;

    public IReadOnlyDictionary<string, string> Faults => _faults;

    /// <summary>A refusal that concerns no one field.</summary>
    public Refusal? Refusal { get; private set; }

    /// <summary>The field's text without outer spaces, or null if it is blank.</summary>
    public string? this[string name] => Values.GetValueOrDefault(name).ToString().Trim() is { Length: > 0 } text ? text : null;

    public static Form Of(HttpContext context) =>
        context.Features.Get<Form>() ?? new Form(FormCollection.Empty, context.Language());

    public static async ValueTask<Form> BindAsync(HttpContext context)
    {
        if (context.Features.Get<Form>() is { } read) return read;
        var takesFile = ReferenceEquals(context.GetEndpoint()?.Metadata.GetMetadata<Weight>(), Weight.File);
        if (takesFile) context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Limits.TableBytes;
        try
        {
            var fields = context.Request.HasFormContentType ? await context.Request.ReadFormAsync(Options) : FormCollection.Empty;
            var form = new Form(fields, context.Language());
            context.Features.Set(form);
            return form;
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            var most = (takesFile ? Limits.TableBytes : Limits.JsonBytes) >> 20;
            throw Explanation.Refuse(context, RefusalCode.TooLarge, context.Language()["This form takes at most {0} MiB.", most]);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            var cause = context.Language()["The form was cut short, or is too long. Go back and send it again."];
            throw Explanation.Refuse(context, RefusalCode.InvalidRequest, cause);
        }
    }

    public void Fault(string name, string message) => _faults.TryAdd(name, message);

    public void Require(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (this[name] is null) Fault(name, L["Fill this in."]);
        }
    }

    public Stream? File(string name, int maxBytes = Limits.TableBytes)
    {
        var file = sent.Files.GetFile(name);
        if (file is not { Length: > 0 }) Fault(name, "Choose a file that is not empty.");
        else if (file.Length > maxBytes) Fault(name, $"The file may be at most {maxBytes >> 20} MiB.");
        else return file.OpenReadStream();
        return null;
    }

    /// <summary>Notes the refusal, if there is one, beside its field.</summary>
    public bool Passes(Refusal? refusal)
    {
        if (refusal is null) return true;
        if (refusal.Field is { } field && new[] { field, field.Split('[')[0] }.FirstOrDefault(Values.ContainsKey) is { } name)
        {
            var cause = refusal.Message.StartsWith($"\"{field}\"", StringComparison.Ordinal) ? refusal.Message[(field.Length + 2)..].TrimStart(':', ' ') : refusal.Message;
            Fault(name, char.ToUpperInvariant(cause[0]) + cause[1..]);
        }
        else
        {
            Refusal = refusal;
        }

        return false;
    }

    /// <summary>Runs work that may also refuse in mid-file.</summary>
    public async Task<T?> Attempt<T>(Func<Task<Outcome<T>>> work)
        where T : class
    {
        try
        {
            return (await work()).Value;
        }
        catch (RefusedException refused)
        {
            Passes(refused.Refusal);
            return null;
        }
    }
}
