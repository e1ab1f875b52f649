namespace KarmaLane.Rig;

public sealed record Exit(int Code, string Output, string Error);

/// <summary>Runs programs to their end, as a user's shell would.</summary>
public static class Executable
{
    /// <param name="client">Where an operator's command connects, and with which key.</param>
    public static Task<Exit> Karmalane(Api? client, params string[] arguments) => Run(Running.KarmaLane, client, arguments);

    public static async Task<string> Succeeds(Api? client, params string[] arguments)
    {
        var exit = await Karmalane(client, arguments);
        Assert.True(exit.Code == 0, exit.Error + exit.Output);
        return exit.Output;
    }

    public static async Task<Exit> Run(string program, Api? client, params string[] arguments)
    {
        using var command = new Running(program, arguments, client is null ? null : VariablesFor(client));
        var code = await command.Exit(Wait.LongLimit);
        return new Exit(code, command.StandardOutput, command.StandardError);
    }

    /// <summary>The environment in which an operator's command acts as this client.</summary>
    public static Dictionary<string, string> VariablesFor(Api client)
    {
        Dictionary<string, string> variables = new() { ["KARMALANE_URL"] = client.Root };
        if (client.Token is not null) variables["KARMALANE_KEY"] = client.Token;
        return variables;
    }
}
