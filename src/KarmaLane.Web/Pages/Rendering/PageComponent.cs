using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.AspNetCore.Http.Features;

namespace KarmaLane.Web.Pages.Rendering;

/// <summary>A page or a piece of one. It is rendered once, when its data has loaded, and knows its request.</summary>
public abstract class PageComponent : IComponent
{
    private RenderHandle _handle;

    [CascadingParameter]
    private protected HttpContext Http { get; set; } = null!;

    private protected Visit Visit => Http.Features.GetRequiredFeature<Visit>();

    private protected SchemeState Scheme => Visit.Scheme;

    /// <summary>The reader's language, as in <c>L["Your bid is in."]</c>.</summary>
    private protected Language L => Http.Language();

    private protected Form Form => Form.Of(Http);

    private protected Instant Now => Http.RequestServices.GetRequiredService<IClock>().GetCurrentInstant();

    private protected LocalDate DateInRoute => RouteDate.TryParse(Route("date"), out var date) ? date : default;

    public void Attach(RenderHandle renderHandle) => _handle = renderHandle;

    public async Task SetParametersAsync(ParameterView parameters)
    {
        parameters.SetParameterProperties(this);
        await Load();
        _handle.Render(BuildRenderTree);
    }

    protected virtual Task Load() => Task.CompletedTask;

    protected virtual void BuildRenderTree(RenderTreeBuilder builder)
    {
    }

    private protected string Route(string name) => (string)Http.GetRouteValue(name)!;

    private protected string? Query(string name) => Http.Request.Query[name].ToString().Trim() is { Length: > 0 } text ? text : null;

    private protected LocalDate? DateInQuery(string name) => Calendar.TryParseDate(Query(name), out var date) ? date : null;

    /// <summary>What the handler passed to <see cref="View.With"/>, if anything.</summary>
    private protected T? Given<T>() => Http.Features.Get<T>();
}
