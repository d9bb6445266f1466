import { raiseReminders } from "@/lib/portfolio/reminders/send";
import { randomToken } from "@/lib/infra/runtime/crypto";
import { settings } from "@/lib/infra/runtime/settings";
import { inOrder, ordinaryYear } from "@/lib/server/sandbox/story";
import { troubles } from "@/lib/server/sandbox/troubles";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { clientWith } from "./client";
import { inviteColleagues, labelDomains, workTheInbox } from "./desk-work";
import { addDestinations } from "./destinations";
import { connectMailbox, sendEventMail } from "./mailbox";
import { sendOddMessages, uploadOldMail } from "./odd-messages";
import { importSpreadsheet, syncLists } from "./portfolio";
import { SSO_NAME, SSO_PERSON } from "./single-sign-on";
import { setStage } from "./accounts";
import { keepEventsComing } from "./traffic";
import { turnOnTwoStep } from "./two-step";

const EMAIL = "demo@example.com";
/** What is older than this has been dealt with; the rest is news. */
const NEWS_MS = 3 * DAY;

/** This process's own listener, whatever APP_URL says. */
function ownAddress(): string {
  const { host, port } = settings();
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  return `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`;
}

/** Sets up the Herald that runs in this process, and plays a reseller's year into it. */
export async function startDemo(): Promise<{ lines: string[]; stop(): Promise<void> }> {
  const password = `demo-${randomToken().replace(/\W|_/g, "").slice(0, 10)}`;
  const visitor = clientWith(ownAddress());
  const { apiKey } = await visitor("POST /api/setup", {
    body: {
      token: settings().setupToken ?? "",
      email: EMAIL,
      password,
      workspace: "Demo reseller",
      createApiKey: true,
    },
  });
  const call = clientWith(ownAddress(), { authorization: `Bearer ${apiKey}` });
  const stage = await setStage(call);
  const year = ordinaryYear();
  const ordinary = new Set(year.map(({ domain }) => domain));
  const scenes = inOrder([...year, ...troubles()]);
  const recent = fromNow(-NEWS_MS);

  await uploadOldMail(call, stage);
  await stage.play(scenes.filter(({ at }) => at < recent));
  await importSpreadsheet(call);
  await raiseReminders(new Date());
  await call("POST /api/v1/events/ack", { body: { filter: {} } });
  await labelDomains(call, [...ordinary]);
  await addDestinations(call, stage);
  await sendEventMail(stage);
  await stage.play(scenes.filter(({ at }) => at >= recent));
  await connectMailbox(call, stage);
  await syncLists(call, stage);
  await sendOddMessages(stage);
  const support = { email: "support@example.com", password };
  await inviteColleagues(call, visitor, support);
  const { secret, recoveryCode } = await turnOnTwoStep(ownAddress(), support);
  await workTheInbox(call);
  const calendar = await call("POST /api/v1/calendar");

  const stopTraffic = keepEventsComing(stage, ordinary);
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
      `The mail and webhooks that it sends can be seen at ${stage.viewerUrl}`,
    ],
    async stop() {
      stopTraffic();
      await stage.close();
    },
  };
}
