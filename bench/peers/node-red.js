// Node-RED from the folder in NODE_RED_DIR, with no editor, running one flow: verify, insert, and then answer.
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import path from "node:path";
import pg from "pg";
import { isSigned } from "./signature.js";

const { NODE_RED_DIR: userDir, DATABASE_URL, PORT, HOOK_PATH } = process.env;
const require = createRequire(path.join(userDir, "package.json"));
const [RED, express] = [require("node-red"), require("express")];

const verify = `if (global.get("isSigned")(msg.req.headers, msg.payload)) return [msg, null];
  msg.statusCode = 401; msg.payload = ""; return [null, msg];`;
const insert = `await global.get("pool").query("INSERT INTO peer_webhook (body) VALUES ($1)", [msg.payload.toString()]);
  msg.payload = ""; return msg;`;
const nodes = [
  // It keeps the raw body, which the signature covers, only for a path with no parameters.
  { id: "in", type: "http in", url: HOOK_PATH, method: "post", skipBodyParsing: true, wires: [["verify"]] },
  { id: "verify", type: "function", func: verify, outputs: 2, wires: [["insert"], ["out"]] },
  { id: "insert", type: "function", func: insert, outputs: 1, wires: [["out"]] },
  { id: "out", type: "http response", wires: [] },
];
const flow = [{ id: "flow", type: "tab" }, ...nodes.map((node) => ({ ...node, z: "flow", x: 0, y: 0 }))];
writeFileSync(path.join(userDir, "flows.json"), JSON.stringify(flow));

const app = express();
const server = createServer(app);
RED.init(server, {
  userDir,
  flowFile: "flows.json",
  httpAdminRoot: false,
  httpNodeRoot: "/",
  credentialSecret: false,
  telemetry: { enabled: false },
  logging: { console: { level: "error" } },
  functionGlobalContext: { isSigned, pool: new pg.Pool({ connectionString: DATABASE_URL, max: 16 }) },
});
app.use(RED.httpNode);
RED.events.once("flows:started", () => server.listen(Number(PORT), "127.0.0.1"));
await RED.start();
