import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { openApiDocument } from "@/lib/api/openapi/document";
import { apiBreaks } from "../../support/api-breaks";

// Each file in tests/openapi is a release's OpenAPI document: see scripts/store-release.ts.
const stored = (file: string) => JSON.parse(gunzipSync(readFileSync(`tests/openapi/${file}`)).toString());

it.each(readdirSync("tests/openapi"))("the API keeps all that %s describes", (file) => {
  expect(apiBreaks(stored(file), JSON.parse(JSON.stringify(openApiDocument())))).toEqual([]);
});

it("finds a dropped route, field or value, a new demand and a changed default", () => {
  const changed = stored("0.1.0.json.gz");
  const json = ({ content }: { content: Record<string, never> }) => content["application/json"]!;
  const { get, patch } = changed.paths["/api/v1/workspace"];
  const parameter = (name: string) =>
    changed.paths["/api/v1/domains"].get.parameters.find((one: { name: string }) => one.name === name).schema;
  delete changed.paths["/api/v1/overview"];
  delete json(get.responses[200]).schema.properties.timeZone;
  json(patch.requestBody).schema.required = ["name"];
  parameter("order").enum = ["asc"];
  parameter("limit").default = 7;

  expect(apiBreaks(stored("0.1.0.json.gz"), changed).sort()).toEqual([
    "get /api/v1/domains parameters.limit has another default",
    "get /api/v1/domains parameters.order lost the value desc",
    "get /api/v1/overview is gone",
    "get /api/v1/workspace reply.timeZone is gone",
    "patch /api/v1/workspace body.name is now required",
  ]);
});
