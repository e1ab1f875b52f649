using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using KarmaLane.Grains.Commuters;
using KarmaLane.Ledger.Bidding;

namespace KarmaLane.Web.Bidding;

/// <summary>An auction, and either an amount or an urgency.</summary>
internal sealed record BidRequest(string Auction, Karma? Amount = null, Urgency? Urgency = null);

/// <summary>Its figures are read later, one item at a time, so that a bad one refuses only its own bid.</summary>
internal sealed record BatchBid(string Commuter, string? Auction = null, JsonElement? Amount = null, JsonElement? Urgency = null)
{
    public Outcome<Offer> ToOffer(LocalDate day)
    {
        var (amount, urgency) = (default(Karma), default(Urgency));
        if (Auction is null) return Refusal.Invalid("auction", "is required");
        if (Amount is { } karma && !Karma.TryParse(Spelling(karma), out amount)) return Refusal.Invalid("amount", $"must be {Karma.Expected}");
        if (Urgency is { } stated && !Core.Pacing.Urgency.TryParse(Spelling(stated), out urgency))
        {
            return Refusal.Invalid("urgency", $"must be {Core.Pacing.Urgency.Expected}");
        }

        return new Offer(day, Auction, Amount is null ? null : amount, Urgency is null ? null : urgency);

        // Unlike the element's own ToString, this does not throw on text that is not Unicode.
        static string Spelling(JsonElement figure) => Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8Value(figure)).Trim('"');
    }
}

internal sealed record BatchRequest(IReadOnlyList<BatchBid?> Items);

/// <summary>The amount if the bid was placed, and otherwise the code and detail of its refusal.</summary>
internal sealed record BatchOutcome(
    string Commuter,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Karma? Amount = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Code = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Detail = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Replaced = null)
{
    public static BatchOutcome Of(string commuter, Outcome<PlacedBid> outcome) => outcome.Refusal is { } refusal
        ? new(commuter, Code: refusal.Code.ToWord(), Detail: refusal.Message)
        : new(commuter, outcome.Value.Amount, Replaced: outcome.Value.Replaced);
}

internal sealed record BatchAnswer(IReadOnlyList<BatchOutcome> Items);
