using KarmaLane.Web.Reference;

namespace KarmaLane.Service.Tests.Web.Reference;

public class OperationTests : OnSharedNode
{
    [Fact]
    public async Task Every_operation_has_a_summary_and_an_id_of_its_own()
    {
        var operations = (await ApiDocument.Of(Node)).Operations.ToList();

        Assert.All(operations, operation => Assert.Matches("^[a-z]+([A-Z][a-z0-9]+)+$", operation.Id));
        Assert.All(operations, operation => Assert.NotNull(operation.Json["summary"]));
        Assert.All(operations.GroupBy(operation => operation.Id), namesakes => Assert.True(
            namesakes.Count() == 1,
            $"{string.Join(" and ", namesakes.Select(each => each.Path))} are both {namesakes.Key}. Give the newer a WithName."));
    }

    [Theory]
    [InlineData("GET", "v1/schemes", true, "listSchemes")]
    [InlineData("PUT", "v1/schemes/{scheme}/", false, "setScheme")]
    [InlineData("GET", "v1/schemes/{scheme}/commuters/{commuter}/keys", true, "listCommuterKeys")]
    [InlineData("GET", "v1/schemes/{scheme}/audit/entries/{index}", false, "getAuditEntry")]
    [InlineData("GET", "v1/schemes/{scheme}/audit/self-check", false, "getAuditSelfCheck")]
    [InlineData("POST", "v1/schemes/{scheme}/closures", false, "createClosure")]
    [InlineData("POST", "v1/schemes/{scheme}/days/{date}/close", false, "closeDay")]
    [InlineData("POST", "v1/schemes/{scheme}/holidays/import", false, "importHolidays")]
    [InlineData("POST", "v1/schemes/{scheme}/archive", false, "archiveScheme")]
    [InlineData("DELETE", "v1/keys/{id}", false, "deleteKey")]
    public void An_id_follows_from_the_method_and_the_route(string method, string route, bool isList, string id) =>
        Assert.Equal(id, OperationIds.For(method, route, isList));

    [Fact]
    public async Task An_operation_says_that_it_needs_a_key_just_when_it_refuses_a_caller_without_one()
    {
        var (document, nobody) = (await ApiDocument.Of(Node), Node.Admin with { Token = null });

        foreach (var operation in document.Operations)
        {
            var ways = (operation.Json["security"] ?? document.Json["security"])!.AsArray();
            var needsKey = ways.Count > 0 && ways.All(way => way!["bearer"] is not null);
            var reply = await nobody.Send(operation.Method, operation.Path.Replace("{", "").Replace("}", ""));
            Assert.Equal((operation.Id, needsKey), (operation.Id, reply.Status == 401));
        }
    }
}
