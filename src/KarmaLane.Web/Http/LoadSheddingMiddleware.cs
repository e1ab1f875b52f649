namespace KarmaLane.Web.Http;

/// <summary>How many requests of one weight a node works on at once. A route is ordinary unless its metadata says otherwise.</summary>
internal sealed class Weight(int atOnce)
{
    public int AtOnce => atOnce;

    public static Weight Ordinary { get; } = new(10_000);

    /// <summary>Up to 10,000 items, in or out.</summary>
    public static Weight Batch { get; } = new(32);

    /// <summary>A long answer that anyone, or any commuter, can ask for. It is counted apart, so that it cannot crowd out bids and permits.</summary>
    public static Weight History { get; } = new(64);

    /// <summary>A whole file, in or out.</summary>
    public static Weight File { get; } = new(8);

    public static Weight Listener { get; } = new(20_000);
}

/// <summary>Refuses work beyond what a node can hold in memory, at once, instead of queueing it.</summary>
internal sealed class LoadSheddingMiddleware(RequestDelegate next)
{
    private static readonly Problem Overloaded =
        Problem.Of(new Refusal(RefusalCode.Unavailable, "This node is busy. Nothing was done; send the same request again shortly."));

    private readonly Dictionary<Weight, int[]> _running = new[] { Weight.Ordinary, Weight.Batch, Weight.History, Weight.File, Weight.Listener }
        .ToDictionary(weight => weight, _ => new int[1]);

    public async Task InvokeAsync(HttpContext context)
    {
        var weight = context.GetEndpoint()?.Metadata.GetMetadata<Weight>() ?? Weight.Ordinary;
        var running = _running[weight];
        try
        {
            await (Interlocked.Increment(ref running[0]) > weight.AtOnce ? Overloaded.ExecuteAsync(context) : next(context));
        }
        finally
        {
            Interlocked.Decrement(ref running[0]);
        }
    }
}
