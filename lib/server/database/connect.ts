import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { connect, connectBriefly, urlParameters } from "@/lib/infra/db/connection";
import { errorCode, reason } from "@/lib/infra/runtime/errors";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { MINUTE } from "@/lib/shared/text/dates";
import { keepsSessions, readServerFacts } from "./checks.sql";

const OLDEST_POSTGRES = 15;
const STARTING_UP = "57P03";

/** What to do about a failure to connect. Each pattern is tried on the error's code and message. */
const ADVICE: [RegExp, string][] = [
  [/^3D000|no such database/, "Create the database that DATABASE_URL names"],
  [
    /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/,
    "Download the CA certificate of your database host, and add sslrootcert=/path/to/ca.pem to DATABASE_URL",
  ],
  [
    /ALTNAME_INVALID/,
    "Use the host name on the server's certificate in DATABASE_URL, or check only its CA with uselibpqcompat=true&sslmode=verify-ca",
  ],
  [/CERT_HAS_EXPIRED/, "Renew the database server's certificate"],
  [/^(ENOENT|EACCES|EISDIR) .*(open|read)/, "Check the certificate files that DATABASE_URL names"],
  [/does not support SSL/, "Turn on TLS in PostgreSQL, or set sslmode=disable in DATABASE_URL"],
  [/no encryption|SSL required/, "Add sslmode=require to DATABASE_URL, or allow this machine in pg_hba.conf"],
  [/unsupported startup parameter/, "Remove that parameter from DATABASE_URL, since the pooler does not accept it"],
  [/^28|authentication failed/, "Check the user and password in DATABASE_URL"],
  [/^53300/, "Raise max_connections in PostgreSQL, since each Herald process needs up to 20 connections"],
];

/** After a reboot Herald may be up first, while PostgreSQL is still recovering. */
async function connectWhenReady(url: string): Promise<pg.Client> {
  for (const deadline = Date.now() + MINUTE; ; await sleep(250)) {
    try {
      return await connectBriefly(url);
    } catch (error) {
      if (errorCode(error) !== STARTING_UP || Date.now() > deadline) throw error;
    }
  }
}

/** Comes before any session setting is made: behind such a pooler, those would leak to its other clients. */
async function refuseTransactionPooling(url: string): Promise<void> {
  const clients = [await connectWhenReady(url)];
  try {
    clients.push(await connectBriefly(url));
    if (await keepsSessions(...(clients as [pg.Client, pg.Client]))) return;
  } finally {
    await Promise.all(clients.map((client) => client.end()));
  }
  throw new OperatorError(
    "Set the pooler to session mode, or point DATABASE_URL at PostgreSQL itself: Herald uses LISTEN and session locks, which do not work in transaction or statement mode.",
  );
}

async function checkServer(client: pg.Client): Promise<void> {
  const { major, encoding, usesUtc } = await readServerFacts(client);
  if (major < OLDEST_POSTGRES || encoding !== "UTF8") {
    throw new OperatorError(
      `Set DATABASE_URL to a UTF8 database on PostgreSQL ${OLDEST_POSTGRES} or later: this one is ${encoding} on ${major}.`,
    );
  }
  if (!usesUtc) {
    throw new OperatorError(
      "Point DATABASE_URL at PostgreSQL itself: something in between drops Herald's time zone setting, so times would be stored wrongly.",
    );
  }
}

/** Connects as the pool does, and refuses a server that Herald cannot work with. Each refusal says what to do. */
export async function connectChecked(url: string): Promise<pg.Client> {
  if ((urlParameters(url).get("schema") || "public") !== "public") {
    throw new OperatorError(
      "Remove schema= from DATABASE_URL: Herald always keeps its tables in the schema public. To keep them apart from other tables, give Herald its own database.",
    );
  }
  let client: pg.Client | undefined;
  try {
    await refuseTransactionPooling(url);
    client = await connect(url);
    await checkServer(client);
    return client;
  } catch (error) {
    await client?.end();
    if (error instanceof OperatorError) throw error;
    const advice = ADVICE.find(([pattern]) => pattern.test(`${errorCode(error) ?? ""} ${reason(error)}`))?.[1];
    throw new OperatorError(
      `${advice ?? "Check DATABASE_URL and that PostgreSQL is running"}: connecting gave "${reason(error)}".`,
    );
  }
}
