// @ts-check
// An independent OpenID Connect provider on loopback. It prints its address, reads the client's redirect address from
// standard input, prints "ready", and runs until that input ends.
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import Provider from "oidc-provider";

const [clientId, clientSecret] = process.argv.slice(2);
const input = createInterface({ input: process.stdin }).on("close", () => process.exit());
const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());

// Under another name than the node's, it is another site to the browser, as a real provider is.
const issuer = `http://localhost:${port}`;
console.log(issuer);
const [redirectUri] = await once(input, "line");

const provider = new Provider(issuer, {
  clients: [{ client_id: clientId, client_secret: clientSecret, redirect_uris: [redirectUri] }],
  clientAuthMethods: ["client_secret_basic"],
  pkce: { required: () => true },
  jwks: { keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })] },
  cookies: { keys: [randomUUID()] },
  claims: { openid: ["sub"], profile: ["name", "oid", "realm_access"] },
  conformIdTokenClaims: false,
  findAccount: (_, login) => ({
    accountId: login,
    claims: () => ({
      sub: login,
      oid: `00000000-0000-4000-8000-${login.padStart(12, "0")}`,
      name: "Ann <b>Lee</b>",
      realm_access: { roles: login === "clerk" ? ["offline_access", "operator"] : ["Library Admin"] },
    }),
  }),
});
server.on("request", provider.callback());
console.log("ready");
