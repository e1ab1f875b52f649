using System.Text.Json.Nodes;

namespace KarmaLane.Service.Tests.Web.Reference;

public class LinterTests : OnSharedNode
{
    [Fact]
    public async Task Redoclys_recommended_rules_find_no_error()
    {
        var linter = await NpmPackage.Install(Installed.Program("npm"), "tests/KarmaLane.Service.Tests/Web/Reference/Linter");
        File.WriteAllBytes(Path.Combine(linter.Folder, "served.json"), (await Node.Admin.Get("/openapi/v1.json").Ok()).Bytes);

        var report = JsonNode.Parse(await linter.Run(["run", "--silent", "lint", "served.json"]))!;

        Assert.Equal((0, 0), ((int)report["totals"]!["errors"]!, (int)report["totals"]!["ignored"]!));
    }
}
