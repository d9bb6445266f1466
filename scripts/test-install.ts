// Installs Herald outside the checkout, from `npm pack` and from a git URL (the last commit), and uses each copy.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { launch, startHerald, temporaryFolder, type Herald } from "@/tests/support/process";
import manifest from "../package.json";

const scratch = temporaryFolder();

function npm(args: string[], cwd: string): void {
  // Without the variables of the npm that runs this script, as in a user's own shell.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_)|npm_config_(local_)?prefix|INIT_CWD)/.test(name),
    ),
  );
  execFileSync("npm", [...args, "--loglevel=error", "--no-audit", "--no-fund"], {
    cwd,
    env: env as NodeJS.ProcessEnv,
    stdio: "inherit",
  });
}

/** Each installs into a folder, and gives the path of the `herald` command. */
const SOURCES: Record<string, (folder: string) => string> = {
  pack(folder) {
    npm(["pack", "--pack-destination", scratch], process.cwd());
    npm(["install", "--global", "--prefix", folder, `./${manifest.name}-${manifest.version}.tgz`], scratch);
    return path.join(folder, "bin", "herald");
  },
  git(folder) {
    writeFileSync(path.join(folder, "package.json"), "{}");
    npm(["install", `git+${pathToFileURL(process.cwd()).href}`], folder);
    return path.join(folder, "node_modules", ".bin", "herald");
  },
};

/** A page must come with its scripts and styles, which a package can easily lack. */
async function checkPage(url: string): Promise<void> {
  const page = await fetch(url);
  assert.equal(page.status, 200, url);
  const assets = new Set((await page.text()).match(/\/_next\/static\/[^"\\]+\.(js|css)/g));
  assert.ok(assets.size > 0, `${url} names no scripts`);
  for (const asset of assets) assert.equal((await fetch(new URL(asset, url))).status, 200, asset);
}

async function checkStart(herald: Herald): Promise<void> {
  await checkPage(herald.setupUrl ?? "");
  const owner = { email: "owner@example.com", password: "a long enough password", workspace: "Example" };
  const setup = await fetch(`${herald.url}/api/setup`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ ...owner, token: herald.setupToken, createApiKey: true }),
  });
  const { apiKey } = (await setup.json()) as { apiKey: string };
  const events = await fetch(`${herald.url}/api/v1/events`, { headers: { authorization: `Bearer ${apiKey}` } });
  assert.equal(events.status, 200);
}

async function check(source: string, program: string): Promise<void> {
  const version = launch(["--version"], {}, program);
  await version.exited;
  assert.equal(version.output().trim(), manifest.version);

  for (const command of ["start", "demo"]) {
    const herald = await startHerald({ args: [command], program });
    try {
      assert.equal((await fetch(`${herald.url}/api/health`)).status, 200);
      await (command === "start" ? checkStart(herald) : checkPage(herald.url));
      assert.equal(await herald.stop(), 0, herald.output());
      console.log(`ok  herald ${command}, installed from ${source}`);
    } finally {
      await herald.dispose();
    }
  }
}

try {
  const chosen = process.argv.slice(2);
  assert.ok(
    chosen.every((name) => name in SOURCES),
    "Name pack, git or neither.",
  );
  for (const [source, install] of Object.entries(SOURCES)) {
    if (chosen.length > 0 && !chosen.includes(source)) continue;
    await check(source, install(mkdtempSync(path.join(scratch, source))));
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
