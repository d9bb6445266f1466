import { realpathSync } from "node:fs";
import { prepare, root } from "../bin/prepare.js";

const { npm_lifecycle_event: event, npm_command: command, INIT_CWD: startedIn, HERALD_PREPARING } = process.env;

// npm runs `prepare` before it packs, and for an install from a git URL. It also runs it after an install in the
// checkout itself, where nobody wants to wait for a build.
const ownInstall =
  event === "prepare" &&
  !["pack", "publish"].includes(command) &&
  realpathSync(startedIn ?? root) === realpathSync(root);

if (!ownInstall && !HERALD_PREPARING) await prepare({ pages: true });
