import { raiseReminders } from "@/lib/portfolio/reminders/send";
import { randomToken } from "@/lib/infra/runtime/crypto";
import { log } from "@/lib/infra/runtime/log";
import { settings } from "@/lib/infra/runtime/settings";
import { inOrder, ordinaryYear } from "@/lib/server/sandbox/story";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { clientWith } from "./client";
import { inviteColleagues, labelDomains, shareProblems, workTheInbox } from "./team-activity";
import { addDestinations } from "./destinations";
import { connectMailbox, sendEventMail } from "./mailbox";
import { sendBadMessages, uploadOldMail } from "./sample-messages";
import { fundAccounts, importSpreadsheet, syncLists } from "./portfolio";
import { problemDomains } from "./problem-domains";
import { checkRegistry, startDemoRegistry } from "./registry";
import { SSO_NAME, SSO_PERSON } from "./single-sign-on";
import { startSandbox } from "./accounts";
import { keepEventsComing } from "./traffic";
import { turnOnTwoStep } from "./two-step";

const EMAIL = "demo@example.com";
/** Older events are acknowledged. Newer ones are still in the inbox. */
const RECENT_MS = 3 * DAY;

/** This process's own listener, whatever APP_URL says. */
function ownAddress(): string {
  const { host, port } = settings();
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  return `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`;
}

/** Sets up the Herald that runs in this process, and seeds it with a reseller's year of data. */
export async function startDemo(): Promise<{ lines: string[]; stop(): Promise<void> }> {
  const password = `demo-${randomToken().replace(/\W|_/g, "").slice(0, 10)}`;
  const anonymous = clientWith(ownAddress());
  const { apiKey } = await anonymous("POST /api/setup", {
    body: {
      token: settings().setupToken ?? "",
      email: EMAIL,
      password,
      workspace: "Demo reseller",
      createApiKey: true,
    },
  });
  const call = clientWith(ownAddress(), { authorization: `Bearer ${apiKey}` });
  const sandbox = await startSandbox(call);
  const year = ordinaryYear();
  const ordinary = new Set(year.map(({ domain }) => domain));
  const events = inOrder([...year, ...problemDomains()]);
  const recent = fromNow(-RECENT_MS);
  const older = events.filter(({ at }) => at < recent);

  fundAccounts(sandbox);
  await uploadOldMail(call, sandbox);
  await sandbox.seed(older);
  await importSpreadsheet(call);
  await raiseReminders(new Date());
  await call("POST /api/v1/events/ack", { body: { filter: {} } });
  await labelDomains(call, [...new Set(older.map(({ domain }) => domain))]);
  await addDestinations(call, sandbox);
  await sendEventMail(sandbox);
  await sandbox.seed(events.filter(({ at }) => at >= recent));
  await connectMailbox(call, sandbox);
  await syncLists(call, sandbox);
  await sendBadMessages(sandbox);
  const support = { email: "support@example.com", password };
  await inviteColleagues(call, anonymous, support);
  const { secret, recoveryCode } = await turnOnTwoStep(ownAddress(), support);
  await workTheInbox(call);
  await shareProblems(call);
  const calendar = await call("POST /api/v1/calendar");

  const registry = await startDemoRegistry(sandbox, events);
  let stopped = false;
  // At a request a second, this would delay the start. A stop cuts it short.
  checkRegistry(call, registry).catch(
    (err: unknown) => stopped || log.error({ err }, "The demo's registry checks failed"),
  );
  const stopTraffic = keepEventsComing(sandbox, ordinary);
  return {
    lines: [
      `  Email     ${EMAIL}`,
      `  Password  ${password}`,
      `  API key   ${apiKey}`,
      `  Calendar  ${calendar.url}`,
      "",
      `For two-step sign-in, use ${support.email} with the same password, and either of these:`,
      `  Recovery code      ${recoveryCode}`,
      `  Authenticator key  ${secret}`,
      `For single sign-on, choose “Continue with ${SSO_NAME}”, which admits ${SSO_PERSON.email}.`,
      "",
      `The mail and webhooks that it sends can be seen at ${sandbox.viewerUrl}`,
    ],
    async stop() {
      stopped = true;
      stopTraffic();
      await Promise.all([sandbox.close(), registry.close()]);
    },
  };
}
