using System.CommandLine;
using KarmaLane.Cli;

RootCommand root = new("Shares out priority lanes by karma auction, with no money.")
{
};

return await CommandLine.Run(root, args);
