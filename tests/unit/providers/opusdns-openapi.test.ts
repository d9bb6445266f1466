import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020";
import addFormats from "ajv-formats";
import { expect, onTestFinished, test } from "vitest";
import { startOpusdns } from "@/lib/server/sandbox/opusdns";

const samples = process.env.PROVIDER_SAMPLES;

test("the stand-in's replies fit OpusDNS's OpenAPI description", async ({ skip }) => {
  if (!samples) return skip("Set PROVIDER_SAMPLES to a folder that holds opusdns/openapi-excerpt.json.");
  const spec = JSON.parse(readFileSync(join(samples, "opusdns/openapi-excerpt.json"), "utf8"));
  const ajv = addFormats(new Ajv2020({ strict: false, formats: { typeid: true, ipvanyaddress: true } }));
  ajv.addSchema({ components: spec.components, paths: spec.paths }, "spec");

  const standIn = await startOpusdns();
  onTestFinished(standIn.close);
  // Values newer than the description cannot fit it.
  const { EventType, EventSubtype } = spec.components.schemas;
  const types = EventType.enum.flatMap((type: string) => EventSubtype.enum.map((sub: string) => `${type}.${sub}`));
  expect(standIn.types).toEqual(expect.arrayContaining(types));
  await standIn.tell("registered", { domain: "shop.co.uk" });
  standIn.faults.set("null_keys", 10);
  for (const type of [...types, "RAW"]) await standIn.emit(standIn.payloadFor(type, { domain: "shop.co.uk" }));

  async function errorsOf(status: number, call: string, route?: string, init: RequestInit = {}) {
    const [method, path] = call.split(" ") as [string, string];
    const headers = { "x-api-key": standIn.config.apiKey! };
    const reply = await fetch(standIn.config.baseUrl + path, { method, headers, ...init });
    expect(reply.status, call).toBe(status);
    const response = ["paths", route ?? path.split("?")[0]!, method.toLowerCase(), "responses", String(status)];
    const steps = [...response, "content", reply.headers.get("content-type")!, "schema"];
    const pointer = steps.map((step) => encodeURIComponent(step.replaceAll("/", "~1"))).join("/");
    const validate = ajv.compile({ $ref: `spec#/${pointer}` });
    return validate(await reply.json()) ? [] : validate.errors;
  }

  const event = "/v1/events/{event_id}";
  const domain = "/v1/domains/{domain_reference}";
  const [id] = standIn.waiting();
  standIn.acknowledgeElsewhere([id!]);
  const { clientId, clientSecret } = standIn.oauthConfig;
  const form = { grant_type: "client_credentials", client_id: clientId!, client_secret: clientSecret! };
  const calls: Parameters<typeof errorsOf>[] = [
    [200, "POST /v1/auth/token", undefined, { body: new URLSearchParams(form) }],
    [401, "POST /v1/auth/token"],
    [200, "GET /v1/auth/client_credentials/introspect"],
    [200, "GET /v1/events?page_size=1000"],
    [200, "GET /v1/events?acknowledged=true"],
    [200, "GET /v1/events?page=99"],
    [401, "GET /v1/events", undefined, { headers: {} }],
    [422, "GET /v1/events?page_size=1001"],
    [200, `GET /v1/events/${id}`, event],
    [404, "PATCH /v1/events/event_01jbq7m2x4e8r9t0v1w2x3y4z5", event],
    [422, "PATCH /v1/events/7", event],
    [200, "GET /v1/domains"],
    [200, "GET /v1/domains/shop.co.uk", domain],
    [200, "GET /v1/domains/shop.co.uk?include=renewal_price", domain],
    [404, "GET /v1/domains/gone.example", domain],
  ];
  for (const call of calls) expect(await errorsOf(...call), call[1]).toEqual([]);

  await standIn.emit(standIn.payloadFor("TELEPORT.SUCCESS", { domain: "shop.co.uk" }));
  expect(await errorsOf(200, "GET /v1/events?page_size=1000"), "a type outside the description").not.toEqual([]);
});
