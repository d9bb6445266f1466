// The limit: a receiver that only checks the sender and shares commits. It stores plain text and reads nothing.
import { createServer } from "node:http";
import { setImmediate } from "node:timers";
import pg from "pg";
import { isSigned } from "./signature.js";

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
let waiting = [];
let busy = false;

function answer(response, status) {
  response.writeHead(status, { "content-length": 0 }).end();
}

async function commit() {
  while (waiting.length > 0) {
    const batch = waiting;
    waiting = [];
    const stored = await pool
      .query("INSERT INTO peer_webhook (body) SELECT unnest($1::text[])", [batch.map(({ body }) => body)])
      .catch(() => undefined);
    for (const { response } of batch) answer(response, stored ? 200 : 503);
  }
  busy = false;
}

createServer((request, response) => {
  let body = "";
  request.setEncoding("utf8").on("data", (text) => (body += text));
  request.on("end", () => {
    if (!isSigned(request.headers, body)) return answer(response, 401);
    waiting.push({ body, response });
    if (!busy) setImmediate(commit);
    busy = true;
  });
}).listen(Number(process.env.PORT), "127.0.0.1");
