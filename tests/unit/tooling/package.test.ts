import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { isSupported, SUPPORTED } from "@/bin/node-versions.js";
import { parseSettings, SETTING_NAMES } from "@/lib/infra/runtime/settings";
import manifest from "@/package.json";

const read = (file) => readFileSync(file, "utf8");

test(".env.example names every setting and no other, and changes nothing when it is copied", () => {
  const named = [...read(".env.example").matchAll(/^# ([A-Z_]+)=/gm)].map(([, name]) => name);
  expect(named.sort()).toEqual([...SETTING_NAMES].sort());
  expect(read(".env.example")).not.toMatch(/^[^#\n]/m);
});

test("the manual lists every setting and every table", () => {
  const missing = (names, page) => names.filter((name) => !read(page).includes(`\`${name}\``));
  const schema = readdirSync("prisma/schema").map((file) => read(path.join("prisma/schema", file)));
  const models = schema.join("\n").match(/(?<=^model )\w+/gm);
  expect(missing(SETTING_NAMES, "docs/commands.md")).toEqual([]);
  expect(missing(models, "docs/architecture.md")).toEqual([]);
});

test("the examples in .env.example are valid settings", () => {
  const examples = [...read(".env.example").matchAll(/^# ([A-Z_]+)=(.*)/gm)].map(([, name, value]) => [name, value]);
  expect(parseSettings(Object.fromEntries(examples)).appUrl).toBe("https://herald.example.com");
});

test("every link and picture in the packed manual leads to a packed file", () => {
  const packed = ["README.md", ...manifest.files];
  const isPacked = (file) => existsSync(file) && packed.some((entry) => file === entry || file.startsWith(`${entry}/`));
  const docs = readdirSync("docs", { recursive: true }).map((file) => `docs/${file}`);
  const links = ["README.md", "CONTRIBUTING.md", ...docs.filter((file) => file.endsWith(".md"))].flatMap((page) =>
    [...read(page).matchAll(/\]\((?![a-z]+:)([^)#\s]+)/g)].map(([, to]) => [page, path.join(path.dirname(page), to)]),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter(([, target]) => !isPacked(target))).toEqual([]);
});

test("the command accepts the versions of Node that `engines` names", () => {
  expect(manifest.engines.node).toBe(SUPPORTED);
  const versions = ["18.20.8", "20.18.3", "20.19.0", "21.7.3", "22.11.0", "22.12.0", "23.11.1", "24.0.0", "26.1.0"];
  expect(versions.filter(isSupported)).toEqual(["20.19.0", "22.12.0", "24.0.0", "26.1.0"]);
});
