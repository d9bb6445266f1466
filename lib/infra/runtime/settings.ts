import { z } from "zod";
import type { Microsoft365App } from "@/lib/shared/forms/microsoft-365";
import { httpUrl, optional } from "@/lib/shared/forms/values";
import { parseCidr, type Cidr } from "@/lib/shared/ip-ranges";
import { singleton } from "./singleton";

/** Something the operator has to fix. Commands print its one sentence, without a stack. */
export class OperatorError extends Error {
  override readonly name = "OperatorError";
}

const text = z.string().trim();

function urlWith(protocols: RegExp, advice: string): z.ZodString {
  return text.refine((value) => URL.canParse(value) && protocols.test(new URL(value).protocol), advice);
}

const ranges = text.default("").transform((value, context): Cidr[] => {
  try {
    return value
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map(parseCidr);
  } catch {
    context.addIssue("address ranges separated by commas, such as 127.0.0.0/8,10.1.0.0/16");
    return z.NEVER;
  }
});

function wholeNumber(min: number, max: number): z.ZodCoercedNumber {
  const advice = `a number from ${min} to ${max}`;
  return z.coerce.number(advice).int(advice).min(min, advice).max(max, advice);
}

const portNumber = wholeNumber(1, 65535);
const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;

// Each message completes the sentence "Set NAME to …".
const variables = z.object({
  PORT: optional(portNumber),
  WORKER_PORT: optional(portNumber),
  HOST: optional(text.regex(/^[\w.:-]+$/, "an address of this machine, such as 127.0.0.1 or 0.0.0.0")),
  APP_URL: optional(
    text.refine(
      (value) => httpUrl.safeParse(value).success && new URL(value).pathname === "/",
      "the public address with no path, such as https://herald.example.com",
    ),
  ),
  DATA_DIR: optional(text),
  DATABASE_URL: optional(
    text.regex(/^postgres(ql)?:\/\//, "an address such as postgresql://user:password@host/herald"),
  ),
  SECRET_KEY: optional(text.min(16, "at least 16 random characters, or leave it out to have one generated")),
  NEW_SECRET_KEY: optional(text.min(16, "at least 16 random characters")),
  BACKUP_KEEP: optional(wholeNumber(0, 1000)),
  BACKUP_HOUR: optional(wholeNumber(0, 23)),
  BACKUP_DIR: optional(text),
  BACKUP_BEFORE_UPGRADE: optional(z.stringbool("true or false")),
  SETUP_TOKEN: optional(text),
  METRICS_TOKEN: optional(text.regex(/^[!-~]+$/, "random letters and digits, with no spaces")),
  HEARTBEAT_URL: optional(urlWith(/^https?:$/, "the address that your monitor gave you, starting with https://")),
  RDAP_BOOTSTRAP_URL: optional(urlWith(/^https?:$/, "the address of an RDAP bootstrap file, or leave it out")),
  SMTP_URL: optional(urlWith(/^smtps?:$/, "an address such as smtps://user:password@mail.example.com")),
  MAIL_FROM: optional(text.includes("@", "an email address, such as herald@example.com")),
  SMTP_TENANT_ID: optional(text),
  SMTP_CLIENT_ID: optional(text),
  SMTP_CLIENT_SECRET: optional(text),
  SMTP_TOKEN_URL: optional(urlWith(/^https?:$/, "the address that gives access tokens, or leave it out")),
  HTTPS_PROXY: optional(
    text
      .transform((value) => (value.includes("://") ? value : `http://${value}`))
      .pipe(urlWith(/^https?:$/, "an HTTP proxy, such as http://proxy.example.com:3128, or leave it out")),
  ),
  NO_PROXY: optional(text),
  OIDC_ISSUER: optional(urlWith(/^https?:$/, "the identity provider's issuer, such as https://id.example.com")),
  OIDC_CLIENT_ID: optional(text),
  OIDC_CLIENT_SECRET: optional(text),
  OIDC_NAME: optional(text),
  OIDC_TRUST_EMAIL: optional(z.stringbool("true or false")),
  COOKIE_PREFIX: optional(
    text.regex(/^[a-z][a-z\d-]{0,39}$/i, "a short word of letters, digits and hyphens, such as staging"),
  ),
  ALLOWED_PRIVATE_CIDRS: ranges,
  TRUSTED_PROXIES: ranges,
  LOOPBACK_ONLY: optional(z.stringbool("true or false")),
  LOG_LEVEL: optional(text.toLowerCase().pipe(z.enum(LOG_LEVELS, `one of ${LOG_LEVELS.join(", ")}`))),
});

export const SETTING_NAMES = Object.keys(variables.shape);

export interface Settings {
  port: number;
  /** Where a process with the worker role answers health checks. Without it, a worker listens nowhere. */
  workerPort?: number;
  host: string;
  /** An origin: no path and no final slash. */
  appUrl: string;
  dataDir?: string;
  databaseUrl?: string;
  secretKey?: string;
  newSecretKey?: string;
  /** Nightly backups are off while `keep` is 0. `hour` is in UTC. */
  backup: { keep: number; hour: number; folder?: string; beforeUpgrade: boolean };
  setupToken?: string;
  metricsToken?: string;
  heartbeatUrl?: string;
  rdapBootstrapUrl?: string;
  smtpUrl?: string;
  mailFrom?: string;
  smtpOauth?: Microsoft365App;
  httpsProxy?: string;
  noProxy: string;
  oidc?: { issuer: string; clientId: string; clientSecret: string; name: string; trustEmail: boolean };
  cookiePrefix?: string;
  allowedPrivateCidrs: Cidr[];
  trustedProxies: Cidr[];
  /** Refuses every outgoing connection that would leave this machine. The demo and the tests run so. */
  loopbackOnly: boolean;
  logLevel: (typeof LOG_LEVELS)[number];
}

function oidcOf(env: z.output<typeof variables>): Settings["oidc"] {
  const { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: clientId, OIDC_CLIENT_SECRET: clientSecret } = env;
  if (issuer && clientId && clientSecret)
    return { issuer, clientId, clientSecret, name: env.OIDC_NAME ?? "SSO", trustEmail: env.OIDC_TRUST_EMAIL ?? false };
  if (!issuer && !clientId && !clientSecret) return undefined;
  throw new OperatorError("Set OIDC_ISSUER, OIDC_CLIENT_ID and OIDC_CLIENT_SECRET together, or none of them.");
}

function smtpOauthOf(env: z.output<typeof variables>): Settings["smtpOauth"] {
  const { SMTP_TENANT_ID: tenantId, SMTP_CLIENT_ID: clientId, SMTP_CLIENT_SECRET: clientSecret } = env;
  if (env.SMTP_URL && tenantId && clientId && clientSecret)
    return { tenantId, clientId, clientSecret, tokenUrl: env.SMTP_TOKEN_URL };
  if (!tenantId && !clientId && !clientSecret) return undefined;
  throw new OperatorError(
    "For Microsoft 365, set all of SMTP_URL, SMTP_TENANT_ID, SMTP_CLIENT_ID and SMTP_CLIENT_SECRET.",
  );
}

export function parseSettings(environment: Record<string, string | undefined>): Settings {
  const parsed = variables.safeParse({
    ...environment,
    HTTPS_PROXY: environment.HTTPS_PROXY ?? environment.https_proxy,
    NO_PROXY: environment.NO_PROXY ?? environment.no_proxy,
  });
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new OperatorError(`Set ${String(issue?.path[0])} to ${issue?.message}.`);
  }
  const env = parsed.data;
  const port = env.PORT ?? 3000;
  const host = env.HOST ?? "127.0.0.1";
  const reachable = host === "0.0.0.0" || host === "::" ? "localhost" : host.includes(":") ? `[${host}]` : host;
  return {
    port,
    workerPort: env.WORKER_PORT,
    host,
    appUrl: new URL(env.APP_URL ?? `http://${reachable}:${port}`).origin,
    dataDir: env.DATA_DIR,
    databaseUrl: env.DATABASE_URL,
    secretKey: env.SECRET_KEY,
    newSecretKey: env.NEW_SECRET_KEY,
    backup: {
      keep: env.BACKUP_KEEP ?? 0,
      hour: env.BACKUP_HOUR ?? 3,
      folder: env.BACKUP_DIR,
      beforeUpgrade: env.BACKUP_BEFORE_UPGRADE ?? true,
    },
    setupToken: env.SETUP_TOKEN,
    metricsToken: env.METRICS_TOKEN,
    heartbeatUrl: env.HEARTBEAT_URL,
    rdapBootstrapUrl: env.RDAP_BOOTSTRAP_URL,
    smtpUrl: env.SMTP_URL,
    mailFrom: env.MAIL_FROM,
    smtpOauth: smtpOauthOf(env),
    httpsProxy: env.HTTPS_PROXY,
    noProxy: env.NO_PROXY ?? "",
    oidc: oidcOf(env),
    cookiePrefix: env.COOKIE_PREFIX,
    allowedPrivateCidrs: env.ALLOWED_PRIVATE_CIDRS,
    trustedProxies: env.TRUSTED_PROXIES,
    loopbackOnly: env.LOOPBACK_ONLY ?? false,
    logLevel: env.LOG_LEVEL ?? "info",
  };
}

/** Counts changes for the whole process, as each of Next's bundles has its own copy of this module. */
const changes = singleton("settings", () => ({ count: 0 }));
let current: { settings: Settings; changeCount: number } | undefined;

export function settings(): Settings {
  if (current?.changeCount !== changes.count)
    current = { settings: parseSettings(process.env), changeCount: changes.count };
  return current.settings;
}

/** Sets variables that start-up works out, such as the embedded database's address. Next's bundles read them from there too. */
export function applySettings(values: Record<string, string>): void {
  Object.assign(process.env, values);
  changes.count += 1;
}
