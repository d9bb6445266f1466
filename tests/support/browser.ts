import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, type LaunchOptions } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

// No name but localhost resolves, so neither a page nor the browser's own services can leave the machine.
const args = [
  "--disable-gpu",
  "--disable-quic",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
];

/** A file of that name may be a stub that only advises installing a snap, or may lack its libraries. */
function runs(file: string) {
  return existsSync(file) && (process.platform === "win32" || spawnSync(file, ["--version"]).status === 0);
}

/** The Chromium inside an npm package, with the libraries and fonts that it carries. */
async function packagedBrowser(): Promise<LaunchOptions> {
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Error("Install Chrome or Chromium, run `npx playwright install chromium`, or set BROWSER_PATH.");
  }
  const { default: packaged } = await import("@sparticuz/chromium");
  // The package unpacks its libraries only on AWS Lambda, and does not export the function that does it.
  const home = path.join(createRequire(import.meta.url).resolve("@sparticuz/chromium"), "../../..");
  const { inflate } = await import(pathToFileURL(path.join(home, "build/esm/lambdafs.js")).href);
  const libraries: string = await inflate(path.join(home, "bin/al2023.tar.br"));
  const executablePath = await packaged.executablePath();
  // Its own font settings name /tmp, wherever the fonts were put. Without a font, text has no size.
  const fonts = path.join(tmpdir(), "fonts");
  const FONTCONFIG_FILE = path.join(fonts, "herald.conf");
  writeFileSync(FONTCONFIG_FILE, `<fontconfig><dir>${fonts}</dir><cachedir>${fonts}-cache</cachedir></fontconfig>`);
  return {
    executablePath,
    args,
    env: { ...process.env, FONTCONFIG_FILE, LD_LIBRARY_PATH: path.join(libraries, "lib") },
  };
}

/** Tries `BROWSER_PATH` (a file, or the word `packaged`), then PATH, Playwright's own, and the npm-packaged one. */
export async function findBrowser(): Promise<LaunchOptions> {
  const chosen = process.env.BROWSER_PATH;
  if (chosen === "packaged") return packagedBrowser();
  if (chosen && !runs(chosen)) throw new Error(`Set BROWSER_PATH to a Chrome or Chromium: ${chosen} does not run.`);
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const executablePath = chosen || [...onPath, MAC_CHROME, chromium.executablePath()].find(runs);
  return executablePath ? { executablePath, args } : packagedBrowser();
}
