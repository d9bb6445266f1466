import { homedir } from "node:os";
import path from "node:path";
import { settings } from "./settings";

/** The folder of Herald's own package.json. `bin/herald.js` names it, since a command may run from anywhere. */
export function packageRoot(): string {
  return process.env.HERALD_ROOT ?? process.cwd();
}

/** A path from a setting, which may begin with `~`. */
export function resolvePath(setting: string): string {
  return path.resolve(setting.replace(/^~(?=$|\/)/, homedir()));
}

export function dataDir(): string {
  return resolvePath(settings().dataDir ?? path.join(userDataHome(), "herald"));
}

function userDataHome(): string {
  if (process.platform === "win32") return process.env.LOCALAPPDATA ?? homedir();
  if (process.platform === "darwin") return path.join(homedir(), "Library", "Application Support");
  return process.env.XDG_DATA_HOME || path.join(homedir(), ".local", "share");
}
