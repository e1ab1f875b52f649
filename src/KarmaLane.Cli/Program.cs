using KarmaLane.Cli;
using KarmaLane.Cli.Client;
using KarmaLane.Cli.Commands;

RootCommand root = new("Shares out priority lanes by karma auction, with no money.")
{
    DemoCommand.Create(),
    ServeCommand.Create(),
    SchemeCommands.Create(),
    ImportCommands.Roster(),
    ImportCommands.Holidays(),
    DayCommands.Create(),
    ClosureCommands.Create(),
    KeyCommands.Create(),
    DatabaseCommands.Migrate(),
    DatabaseCommands.Backup(),
    DatabaseCommands.Restore(),
    SigningKeyCommand.Create(),
    AuditCommand.Create(),
    PaperCommand.Create(),
    SimulateCommand.Create(),
};

return await CommandLine.Run(root, args);
