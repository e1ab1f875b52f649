using System.CommandLine;
using KarmaLane.Cli;
using KarmaLane.Cli.Commands;

RootCommand root = new("Shares out priority lanes by karma auction, with no money.")
{
    AuditCommand.Create(),
    PaperCommand.Create(),
    SimulateCommand.Create(),
};

return await CommandLine.Run(root, args);
