namespace KarmaLane.Browser.Tests.Rig;

/// <summary>A scheme whose morning is known the evening before, with one place in each auction.</summary>
internal static class ThereAndBack
{
    public static string Rules(string clock = "manual", string? lastDay = null, bool lateLane = true) => $$"""
        { "name": "Harbour bridge", "timeZone": "UTC", "clock": "{{clock}}", "lastDay": {{Json(lastDay)}},
          "rounds": [{ "id": "am", "name": "To work", "cutoff": "15:00", "dayBefore": true },
                     { "id": "pm", "name": "Home", "cutoff": "14:00" }],
          "auctions": [
            { "id": "in7", "round": "am", "name": "Inbound at seven", "from": "07:00", "to": "08:00", "capacity": 1 },
            { "id": "in8", "round": "am", "name": "Inbound at eight", "from": "08:00", "to": "09:00", "capacity": 1 },
            {{(lateLane ? Late : "")}}
            { "id": "out17", "round": "pm", "name": "Out at five", "from": "17:00", "to": "18:00", "capacity": 1 }] }
        """;

    private const string Late =
        """{ "id": "late", "round": "pm", "name": "Out late", "from": "22:00", "to": "02:00", "capacity": 1 },""";

    public static async Task Settle(this TestScheme scheme, string day, string round, params (string, string, int)[] bids)
    {
        foreach (var (commuter, auction, amount) in bids)
        {
            await scheme.App.Put($"/days/{day}/bids/{commuter}", new { auction, amount }).Ok();
        }

        await scheme.Operator.Post($"/days/{day}/close?round={round}").Ok();
    }

    private static string Json(string? text) => text is null ? "null" : $"\"{text}\"";
}
