import { afterEach, beforeAll, expect, test } from "vitest";
import type { Endpoint } from "@/lib/api/endpoint";
import { ENDPOINTS } from "@/lib/api/openapi/document";
import { db } from "@/lib/infra/db/database";
import { useHerald } from "../../../support/herald";
import { FIXTURES, sampleFor, send } from "./fixtures";
import { allRows, DOMAIN, seedWorkspace, type SeededWorkspace } from "./world";

const herald = useHerald();
let home: SeededWorkspace;

beforeAll(async () => {
  home = await seedWorkspace(herald, await herald.workspace());
});

// Each test's callers are cleared away, which keeps comparing the whole database quick.
afterEach(async () => {
  const others = { id: { not: home.ws.id } };
  await db().user.deleteMany({ where: { id: { not: home.ws.userId } } });
  await db().workspace.deleteMany({ where: others });
  await db().auditEntry.deleteMany({
    where: { OR: [{ workspaceId: others.id }, { action: { not: "connection.created" } }] },
  });
  await db().apiKey.deleteMany();
  await db().invitation.deleteMany();
  await db().rateLimit.deleteMany();
});

const PEOPLE = ["viewer", "member", "admin", "owner", "outsider"] as const;
const CALLERS = ["nobody", "read key", "write key", "outsider's key", ...PEOPLE] as const;
type Caller = (typeof CALLERS)[number];

/** Written out, so that it shares no mistake with the code that it checks. The outsider owns another workspace. */
const ADMITTED: Record<Endpoint["access"], readonly Caller[]> = {
  public: CALLERS,
  user: PEOPLE,
  viewer: [...PEOPLE, "read key", "write key", "outsider's key"],
  member: ["member", "admin", "owner", "outsider", "write key", "outsider's key"],
  admin: ["admin", "owner", "outsider", "write key", "outsider's key"],
  owner: ["owner", "outsider"],
};

function refusalOf({ access, sessionOnly }: Endpoint, caller: Caller) {
  if (ADMITTED[access].includes(caller) && !(sessionOnly && caller.endsWith("key"))) return undefined;
  return caller === "nobody" ? 401 : 403;
}

async function makeCaller(caller: Caller) {
  const foreign = caller.startsWith("outsider");
  const own = foreign ? await herald.workspace() : home.ws;
  const role = (["viewer", "member", "admin"] as const).find((name) => name === caller) ?? "owner";
  const me = await own.as(role);
  const key = caller.endsWith("key") && (await own.key(caller === "read key" ? "read" : "write"));
  const scene = { ...home, own, me, insider: foreign ? await home.ws.as("member") : me };
  return { foreign, scene, client: key || (caller === "nobody" ? herald.nobody : me) };
}

const ID = /\b[a-z]{3}_\w{16,}/g;

/** The rows that one of two snapshots lacks. */
function difference(before: string[], after: string[]) {
  const [was, is] = [new Set(before), new Set(after)];
  return [...before.filter((row) => !is.has(row)), ...after.filter((row) => !was.has(row))];
}

test("no fixture is left over from a route that has gone", () => {
  expect(Object.keys(FIXTURES).filter((name) => !(name in ENDPOINTS))).toEqual([]);
});

test.each(Object.entries(ENDPOINTS))("%s gives each caller the declared answer", async (name, endpoint) => {
  for (const caller of CALLERS) {
    const { foreign, scene, client } = await makeCaller(caller);
    const sample = await sampleFor(name, scene);
    const refusal = refusalOf(endpoint, caller);
    const fenced = foreign && endpoint.access !== "public";
    const before = (refusal || fenced) && (await allRows());
    const reply = await send(herald.url, client, endpoint, sample);

    const elsewhere = fenced ? (sample.elsewhere ?? (sample.params && 404)) : undefined;
    const status = refusal ?? (typeof elsewhere === "number" ? elsewhere : (sample.status ?? endpoint.status ?? 200));
    expect.soft(reply.status, `${caller}: ${reply.text.slice(0, 200)}`).toBe(status);
    if (!before) continue;

    const changed = difference(before, await allRows());
    if (refusal) {
      expect.soft(reply.body?.error?.code, caller).toBe(refusal === 401 ? "unauthenticated" : "forbidden");
      expect.soft(changed, `${caller} changed something`).toEqual([]);
      continue;
    }
    if (typeof elsewhere === "object") expect.soft(reply.body, caller).toMatchObject(elsewhere);
    const homeIds = before.filter((row) => row.includes(home.ws.id)).flatMap((row) => row.match(ID) ?? []);
    const ours = new Set([...homeIds, DOMAIN]);
    const mentions = (text: string) =>
      [...(text.match(ID) ?? []), ...(text.match(DOMAIN) ?? [])].some((id) => ours.has(id));
    expect(mentions(home.eventId)).toBe(true);
    expect.soft([reply.text, ...changed].filter(mentions), `${caller} saw or changed this workspace`).toEqual([]);
  }
});
