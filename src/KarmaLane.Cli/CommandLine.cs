using System.CommandLine.Invocation;
using System.Data.Common;
using KarmaLane.Core;
using KarmaLane.Core.Schemes;
using KarmaLane.Storage.Connections;
using NodaTime;

namespace KarmaLane.Cli;

/// <summary>The work failed, for a reason that the user can act on. Exit code 1.</summary>
internal sealed class CommandException(string message) : Exception(message);

/// <summary>The command was given wrongly. Exit code 2.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>Turns what goes wrong into one plain message and an exit code.</summary>
internal static class CommandLine
{
    private const int Failed = 1;
    private const int WrongUsage = 2;

    public static async Task<int> Run(RootCommand root, string[] args)
    {
        if (Suggestions.ForCommand(root, args) is { } mistyped) return Fail(mistyped, WrongUsage);
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction && args.Length > 0)
        {
            var fault = Suggestions.ForError(parsed, args) ?? parsed.Errors[0].Message;
            return Fail($"{fault} Add --help to see the usage.", WrongUsage);
        }

        try
        {
            // Long enough for a node to finish a settlement and for the embedded database to checkpoint.
            var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromMinutes(2) };
            var code = await parsed.InvokeAsync(invocation);
            return parsed.Errors.Count > 0 && code != 0 ? WrongUsage : code;
        }
        catch (UsageException error)
        {
            return Fail(error.Message, WrongUsage);
        }
        catch (OperationCanceledException)
        {
            return Fail("Stopped before the work was done.", Failed);
        }
        catch (Exception error) when (error is CommandException or RefusedException or IOException or UnauthorizedAccessException)
        {
            return Fail(error.Message, Failed);
        }
        catch (Exception error) when (error is DbException || Outage.Caused(error))
        {
            return Fail($"Cannot use the database: {error.Message.ReplaceLineEndings(" ")}", Failed);
        }
    }

    public static Option<int> Within(this Option<int> option, int least, int most)
    {
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !(int.TryParse(token.Value, out var value) && value >= least && value <= most))
            {
                result.AddError($"{option.Name} must be a whole number from {least} to {most}.");
            }
        });
        return option;
    }

    public static LocalDate ReadDate(string? text, string name) =>
        Calendar.TryParseDate(text, out var date) ? date : throw new UsageException($"{name} must be {Calendar.ExpectedDate}.");

    public static FileStream OpenInput(this FileInfo file) =>
        file.Exists ? file.OpenRead() : throw new CommandException($"There is no file {file}.");

    private static int Fail(string message, int code)
    {
        Terminal.WriteError(message);
        return code;
    }
}
