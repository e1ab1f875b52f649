// Fetches advice, bids, and hears by webhook that the round has settled. The app guide says how to run it.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import createClient from "openapi-fetch";
import { Webhook } from "standardwebhooks";
import type { components, paths, webhooks } from "./api.js";

type Schemas = components["schemas"];
type WebhookEvent = webhooks[keyof webhooks]["post"]["requestBody"]["content"]["application/json"];

const baseUrl = process.env.KARMALANE_URL ?? "http://127.0.0.1:8080";
const connect = (key?: string) => createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${key}` } });
const api = connect(process.env.KEY);
const staff = connect(process.env.OPERATOR_KEY);

/** The answer, or the refusal as an error. */
async function ok<T>(call: Promise<{ data?: T; error?: Schemas["Problem"] }>): Promise<T> {
  const { data, error } = await call;
  if (error) throw new Error(`${error.code}: ${error.detail}`);
  return data!;
}

const { scheme, commuter } = await ok(api.GET("/v1/me"));
if (scheme === null || commuter === null) throw new Error("KEY must be a commuter's key.");
const rules = await ok(api.GET("/v1/schemes/{scheme}", { params: { path: { scheme } } }));
const auction = rules.auctions.find(each => each.round === rules.openRound);
if (!auction || rules.openDay === null) throw new Error("The scheme has ended.");
const path = { scheme, commuter, date: rules.openDay };

const advice = await ok(api.GET("/v1/schemes/{scheme}/commuters/{commuter}/recommendation", {
  params: { path, query: { auction: auction.id, urgency: "0.9" } },
}));
console.log(advice.explanation);

const bid = await ok(api.PUT("/v1/schemes/{scheme}/days/{date}/bids/{commuter}", {
  params: { path },
  body: { auction: auction.id, urgency: 0.9 },
}));
console.log(`${commuter} bid ${bid.amount} karma in ${bid.auction} on ${bid.day}.`);

// A real app has an operator register its address once, and keeps the secret.
const receiver = createServer().listen(0, "127.0.0.1");
await once(receiver, "listening");
const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`;
const hook = await ok(staff.POST("/v1/schemes/{scheme}/webhooks", { params: { path }, body: { url } }));
console.log(`Listening at ${url} until the round is closed.`);

await new Promise<void>(settled => receiver.on("request", async (request, response) => {
  try {
    // The signature is over the exact bytes, so check it before parsing them.
    const headers = request.headers as Record<string, string>;
    const event = new Webhook(hook.secret).verify(await text(request), headers) as WebhookEvent;
    response.writeHead(204).end();
    if (event.type === "day-settled" && event.data.date === bid.day && event.data.round === bid.round) settled();
  } catch {
    response.writeHead(400).end();
  }
}));
await ok(staff.DELETE("/v1/schemes/{scheme}/webhooks/{id}", { params: { path: { scheme, id: hook.id } } }));
receiver.close();

// A webhook holds only what is public, so a commuter's own result is fetched with their key.
const result = await ok(api.GET("/v1/schemes/{scheme}/days/{date}/results/{commuter}", {
  params: { path, query: { round: bid.round } },
}));
console.log(`${commuter} ${result.won ? "won" : "gave way"}, paid ${result.paid} and now has ${result.balance}.`);
