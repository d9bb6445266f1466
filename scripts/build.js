import { realpathSync } from "node:fs";
import { prepare, root } from "../bin/prepare.js";

const { npm_lifecycle_event: event, npm_command: command, INIT_CWD: startedIn, HERALD_PREPARING } = process.env;

// npm runs `prepare` before it packs, and for an install from a git URL. It also runs it after an install in the
// checkout itself, where nobody wants to wait for a build.
const ownInstall =
  event === "prepare" &&
  !["pack", "publish"].includes(command) &&
  realpathSync(startedIn ?? root) === realpathSync(root);

// To prepare a git URL, npm runs a second install in its clone. Under --global that one inherits the flag, and replaces
// the folder that the first is still filling. The result is broken whatever this script does, so it says what works.
if (event === "prepare" && process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === "true") {
  console.error(
    "Leave out --global, or run `npm pack` on this git URL and install the file: npm cannot do both at once.",
  );
  process.exit(1);
}

if (!ownInstall && !HERALD_PREPARING) await prepare({ pages: true });
