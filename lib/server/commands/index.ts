export interface Invocation {
  operands: string[];
  options: Record<string, string | boolean | undefined>;
}

export interface Command {
  /** One word, or several. */
  name: string;
  /** As the help shows them: `FILE` is required and `[FILE]` is not. */
  operands?: string;
  summary: string;
  /** An option with no `value` is a switch. */
  options?: Record<string, { value?: string; summary: string }>;
  /** The command changes or checks the settings itself, so a bad one does not stop it from loading. */
  ownSettings?: boolean;
  /** Loaded on demand, so that no command waits for another's imports. */
  load(): Promise<{ run(invocation: Invocation): Promise<void> }>;
}

const dev = { summary: "Compile pages as they change, for work in a checkout" };

export const COMMANDS: Command[] = [
  {
    name: "start",
    summary: "Open or create the database, migrate it, and run Herald",
    options: { role: { value: "web|worker", summary: "Run only the pages and receiver, or only the worker" }, dev },
    load: () => import("./start"),
  },
  {
    name: "demo",
    summary: "Run Herald on throw-away data, with stand-ins for the providers",
    options: { dev },
    ownSettings: true,
    load: () => import("./demo"),
  },
  {
    name: "backup",
    operands: "[FILE]",
    summary: "Write all of Herald's data to a file or into a folder, while Herald runs or not",
    options: { "with-key": { summary: "Include the secret key, so that the file alone is enough to restore" } },
    load: () => import("./backup"),
  },
  {
    name: "restore",
    operands: "FILE",
    summary: "Load a backup into the embedded database, or the one at DATABASE_URL",
    options: { replace: { summary: "Discard Herald's data in the database first" } },
    load: () => import("./restore"),
  },
  {
    name: "doctor",
    summary: "Check the settings, the database, the key, the backups and the queues",
    ownSettings: true,
    load: () => import("./doctor"),
  },
  {
    name: "key rotate",
    summary: "Encrypt everything stored under a new secret key",
    load: () => import("./key-rotate"),
  },
  {
    name: "user reset-password",
    operands: "EMAIL",
    summary: "Give a person a new password, and print it",
    options: { "two-step-off": { summary: "Also turn their two-step sign-in off" } },
    load: () => import("./reset-password"),
  },
  {
    name: "user relink",
    operands: "[EMAIL]",
    summary: "Let a person's next single sign-on link a new identity to their account",
    options: { all: { summary: "Do this for everyone, after a move to another identity provider" } },
    load: () => import("./relink"),
  },
];
