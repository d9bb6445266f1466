import { randomBytes } from "node:crypto";
import type { Endpoint } from "@/lib/api/endpoint";
import type * as endpoints from "@/lib/api/endpoints";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { fromNow, HOUR } from "@/lib/shared/text/dates";
import type { Client } from "../../../support/client";
import type { TestWorkspace } from "../../../support/herald";
import { startImap } from "../../../support/imap";
import { codeFor } from "../../../support/totp";
import { mailServer, PASSWORD, tokenIn, turnOnTotp, withPassword } from "../../auth/support";
import { CSV, DOMAIN, type SeededWorkspace, type Person } from "./world";

export interface Scene extends SeededWorkspace {
  /** Who calls, and the owner of their workspace. For nobody and for a key, `me` is a bystander. */
  me: Person;
  own: TestWorkspace;
  /** `me`, unless that is the outsider: then someone who does belong here. */
  insider: Person;
}

/** A request that succeeds for whoever may make it. */
export interface Sample {
  params?: Record<string, string>;
  query?: Record<string, string>;
  body?: unknown;
  /** For ids in the body: the refusal that another workspace gets, or a part of its reply. Ids in the path give 404. */
  elsewhere?: number | object;
  /** In place of the declared status, for the one route that cannot succeed twice. */
  status?: number;
}

type Fixture = (scene: Scene) => Sample | Promise<Sample>;

const plain = () => ({});
const withBody = (body: unknown) => () => ({ body });
const at = (id: string, body?: unknown) => ({ params: { id }, body });
const NONE = { count: 0 };
const fresh = () => randomBytes(8).toString("hex");
const newEmail = () => `${fresh()}@example.com`;
const domain = (body?: unknown) => () => ({ params: { name: DOMAIN }, body });
const pushed = (body?: unknown) => (scene: Scene) => at(scene.pushed.id, body);
const destination = (body?: unknown) => (scene: Scene) => at(scene.destination.id, body);
const problems = (body?: object) => (scene: Scene) => ({ body: { ids: [scene.problemId], ...body }, elsewhere: NONE });
const events = ({ eventId }: Scene) => ({ body: { ids: [eventId] }, elsewhere: NONE });
const messages = ({ messageId }: Scene) => ({ body: { ids: [messageId] }, elsewhere: NONE });
/** All that a member may change. */
async function ownToggle({ insider }: Scene) {
  const { body: mine } = await insider.call("PUT", "/me/destination", {});
  return { rules: [{ type: "*", destinationId: mine.id ?? "inbox", enabled: true }] };
}
const newWebhook = ({ destination }: Scene) => ({
  kind: "webhook",
  name: "New",
  config: { url: destination.receiver.url },
});
const newConnection = ({ polled }: Scene) => ({ provider: "opusdns", name: "New", config: polled.standIn.config });
const invitation = ({ ws }: Scene) => ws.post("/invitations", { email: newEmail() });
const currentPassword = PASSWORD;

async function enteredName({ ws }: Scene): Promise<string> {
  return (await ws.post("/domains", { names: [`${fresh()}.example`] })).added[0];
}

const differences = ({ importId }: Scene) => ({ params: { id: importId }, query: { list: "not_held" } });

async function bothSteps({ me }: Scene) {
  const { recoveryCodes } = await turnOnTotp(await withPassword(me));
  return { body: { currentPassword, code: recoveryCodes[0] } };
}

async function personal({ me }: Scene) {
  await mailServer();
  // A viewer is refused here too.
  await me.call("PUT", "/me/destination", {});
  return {};
}

async function mailbox({ ws, mailed }: Scene) {
  await ws.put(`/connections/${mailed.id}/mailbox`, (await startImap()).settings);
  return at(mailed.id);
}

async function afterOverlap({ ws, pushed }: Scene) {
  await ws.delete(`/connections/${pushed.id}/overlap`);
  return at(pushed.id);
}

async function afterMailServer({ own }: Scene, body?: unknown) {
  await own.delete("/mail-server");
  await mailServer(own);
  return { body };
}

export const FIXTURES: Record<keyof typeof endpoints, Fixture> = {
  setUp: () => ({ body: { token: "any", email: newEmail(), password: PASSWORD, workspace: "Second" }, status: 409 }),
  getOpenApi: plain,
  receiveWebhook: ({ unsigned }) => ({
    params: { token: unsigned.webhookUrl.split("/").at(-1)! },
    body: unsigned.standIn.payloadFor("domain.renew", { domain: DOMAIN }),
  }),

  getMe: plain,
  switchWorkspace: ({ ws }) => ({ body: { workspaceId: ws.id }, elsewhere: 404 }),
  renameMe: withBody({ name: "New name" }),
  getSecurity: plain,
  changePassword: async ({ me }) => (
    await withPassword(me),
    { body: { currentPassword, password: `${PASSWORD} staple` } }
  ),
  beginTotp: plain,
  confirmTotp: async ({ me }) => ({ body: { code: codeFor((await me.post("/me/totp")).secret) } }),
  disableTotp: bothSteps,
  renewRecoveryCodes: bothSteps,
  listSessions: plain,
  endOtherSessions: plain,
  endSession: ({ insider }) => at(insider.sessionId),
  requestPasswordReset: () => ({ body: { email: newEmail() } }),
  async resetPassword({ ws }) {
    const [token, { userId }] = [fresh(), await ws.as("member")];
    await db().user.update({
      where: { id: userId },
      data: { resetHash: sha256(token), resetExpiresAt: fromNow(HOUR) },
    });
    return { body: { token, password: PASSWORD } };
  },

  getWorkspace: plain,
  updateWorkspace: withBody({ timeZone: "Europe/Amsterdam" }),
  requireTwoStep: withBody({ required: false }),
  createWorkspace: withBody({ name: "Another" }),
  listMembers: plain,
  changeRole: async ({ ws }) => at((await ws.as("member")).userId, { role: "viewer" }),
  removeMember: async ({ ws }) => at((await ws.as("member")).userId),
  leaveWorkspace: ({ ws }) => at(ws.id),
  listInvitations: async (scene) => (await invitation(scene), {}),
  invite: () => ({ body: { email: newEmail() } }),
  withdrawInvitation: async (scene) => at((await invitation(scene)).id),
  readInvitation: async (scene) => ({ body: { token: tokenIn((await invitation(scene)).url) } }),
  acceptInvitation: async (scene) => ({ body: { token: tokenIn((await invitation(scene)).url), password: PASSWORD } }),
  listApiKeys: plain,
  createApiKey: withBody({ name: "New", scope: "read" }),
  revokeApiKey: async ({ ws }) => at((await ws.post("/api-keys", { name: "Spare", scope: "read" })).id),
  listAudit: plain,
  listAuditChoices: plain,
  exportAudit: () => ({ query: { format: "json" } }),

  listProviders: plain,
  listConnections: plain,
  createConnection: (scene) => ({ body: newConnection(scene) }),
  testConnectionSettings: (scene) => ({ body: newConnection(scene) }),
  getConnection: pushed(),
  updateConnection: pushed({ name: "Renamed" }),
  deleteConnection: async (scene) => at((await scene.ws.post("/connections", newConnection(scene))).id),
  testConnection: pushed(),
  sendSampleEvent: ({ pushed }) => at(pushed.id),
  pollConnection: ({ polled }) => at(polled.id),
  importConnectionHistory: ({ polled }) => at(polled.id),
  setConnectionWebhook: pushed({ enabled: true, replace: true }),
  rotateConnectionUrl: afterOverlap,
  rotateConnectionSecrets: afterOverlap,
  endConnectionOverlap: pushed(),
  getSync: pushed(),
  requestSync: pushed(),
  checkDomain: domain(),
  listBalances: plain,
  getBalance: pushed(),
  requestBalance: pushed(),
  setBalanceFloor: pushed({ floor: 5 }),
  getNotificationSettings: pushed(),
  changeNotificationSettings: async (scene) => at(scene.pushed.id, await ownToggle(scene)),
  getWorkspaceNotifications: plain,
  changeWorkspaceNotifications: async (scene) => ({ body: await ownToggle(scene), elsewhere: 422 }),
  async copyNotificationSettings({ own, pushed }) {
    const { id } = await own.post("/connections", { provider: "openprovider", name: "Copy" });
    return { ...at(id, { fromConnectionId: pushed.id }), elsewhere: 404 };
  },

  listMessages: ({ pushed }) => ({ query: { connectionId: pushed.id } }),
  getMessage: ({ messageId }) => at(messageId),
  reprocessMessages: messages,
  verifyMessages: messages,
  uploadMessages: ({ pushed, upload }) => at(pushed.id, upload),
  getUpload: ({ uploadId }) => at(uploadId),
  getMailbox: mailbox,
  saveMailbox: async ({ mailed }) => at(mailed.id, (await startImap()).settings),
  removeMailbox: mailbox,
  checkMailbox: mailbox,

  listEvents: ({ pushed }) => ({ query: { connectionId: pushed.id } }),
  countEvents: ({ pushed }) => ({ query: { connectionId: pushed.id }, elsewhere: NONE }),
  getEvent: ({ eventId }) => at(eventId),
  exportEvents: plain,
  readFeed: () => ({ query: { payload: "true" } }),
  followChanges: plain,
  acknowledgeEvents: async (scene) => (await scene.ws.post("/events/unack", events(scene).body), events(scene)),
  unacknowledgeEvents: async (scene) => (await scene.ws.post("/events/ack", events(scene).body), events(scene)),
  addEventNote: ({ eventId }) => at(eventId, { text: "Rang them" }),
  explainRouting: ({ eventId }) => at(eventId),

  getOverview: plain,
  listDomains: plain,
  countDomains: () => ({ elsewhere: NONE }),
  exportDomains: plain,
  listDomainLabels: plain,
  labelDomains: () => ({ body: { names: [DOMAIN], addTags: [fresh()] }, elsewhere: NONE }),
  getDomain: domain(),
  editDomain: domain({ customer: "A customer" }),
  listTimeline: domain(),
  addDomainNote: domain({ text: "A note" }),
  async deleteDomainNote({ ws, insider }) {
    const { id } = await ws.post(`/domains/${DOMAIN}/notes`, { text: "A note" });
    await db().domainNote.update({ where: { id }, data: { authorId: insider.userId } });
    return { params: { name: DOMAIN, id } };
  },
  listProblems: plain,
  countProblems: plain,
  getProblem: ({ problemId }) => at(problemId),
  updateProblem: ({ problemId, insider }) => at(problemId, { assigneeId: insider.userId }),
  commentOnProblem: ({ problemId }) => at(problemId, { text: "Rang them" }),
  assignProblems: problems({ assigneeId: null }),
  listAssignees: plain,
  getMorningMessage: plain,
  saveMorningMessage: ({ destination }) => ({ body: { hour: 7, destinationIds: [destination.id] }, elsewhere: 422 }),
  snoozeProblems: problems({ until: fromNow(HOUR) }),
  dismissProblems: problems({ acknowledge: true }),
  reopenProblems: async (scene) => (
    await scene.ws.post("/problems/dismiss", { ids: [scene.problemId] }),
    problems()(scene)
  ),
  previewImport: withBody(CSV),
  async startImport({ own }) {
    for (const { id } of (await own.get("/imports")).data) await own.post(`/imports/${id}/stop`);
    return { body: CSV };
  },
  listImports: plain,
  getImport: ({ importId }) => at(importId),
  stopImport: ({ importId }) => at(importId),
  getRegistryProgress: plain,
  listDifferences: differences,
  exportDifferences: differences,
  addDomains: () => ({ body: { names: [`${fresh()}.example`] } }),
  removeDomain: async (scene) => ({ params: { name: await enteredName(scene) } }),
  removeDomains: async (scene) => ({ body: { names: [await enteredName(scene)] }, elsewhere: { removed: [] } }),
  getReminders: plain,
  saveReminders: withBody({ days: [10] }),
  getCalendarFeed: plain,
  issueCalendarFeed: plain,
  revokeCalendarFeed: async ({ ws }) => (await ws.post("/calendar"), {}),
  readCalendar: async ({ ws }) => ({ params: { token: (await ws.post("/calendar")).url.split("/").at(-1) } }),
  getRetention: plain,
  setRetention: withBody({ messageDays: 3650 }),
  previewRetention: withBody({ eventDays: 1 }),

  listDestinationKinds: plain,
  listDestinations: plain,
  createDestination: (scene) => ({ body: newWebhook(scene) }),
  getDestination: destination(),
  updateDestination: destination({ name: "Renamed" }),
  deleteDestination: async (scene) => at((await scene.ws.post("/destinations", newWebhook(scene))).id),
  testDestination: destination(),
  rotateDestinationSecret: destination(),
  previewDestinationMail: ({ eventId }) => ({ body: { config: {}, eventId }, elsewhere: 404 }),
  savePersonalDestination: withBody({ notifyOn: "all" }),
  deletePersonalDestination: personal,
  testPersonalDestination: personal,
  getMailServer: (scene) => afterMailServer(scene),
  saveMailServer: (scene) => afterMailServer(scene, { from: "other@example.com" }),
  testMailServer: (scene) => afterMailServer(scene, { to: ["someone@example.com"] }),
  removeMailServer: (scene) => afterMailServer(scene),

  listDeliveries: ({ eventId }) => ({ query: { eventId } }),
  getDelivery: ({ deliveryId }) => at(deliveryId),
  async retryDelivery({ deliveryId }) {
    const data = { status: "failed", leaseUntil: null, replacedById: null };
    return at((await db().delivery.update({ where: { id: deliveryId }, data })).id);
  },
  replayEvents: events,
  recoverDestination: destination(),
  listReplays: plain,
  getReplay: ({ replayId }) => at(replayId),
  cancelReplay: ({ replayId }) => at(replayId),
};

export async function sampleFor(name: string, scene: Scene): Promise<Sample> {
  const fixture = (FIXTURES as Record<string, Fixture | undefined>)[name];
  if (!fixture) throw new Error(`Add ${name} to tests/integration/api/security/fixtures.ts.`);
  return fixture(scene);
}

/** Sends a sample to its route. A stream that never ends is left after its headers. */
export async function send(url: string, client: Client, endpoint: Endpoint, sample: Sample, headers = {}) {
  const path = endpoint.path.replace(/\{(\w+)\}/g, (_, name) => sample.params![name]!);
  if (!endpoint.produces?.includes("text/event-stream"))
    return client.call(endpoint.method, `${path}?${new URLSearchParams(sample.query)}`, sample.body, headers);
  const reply = await fetch(url + path, { headers: { ...client.headers, ...headers } });
  const text = reply.ok ? (await reply.body!.cancel(), "") : await reply.text();
  return { status: reply.status, headers: reply.headers, text, body: text && JSON.parse(text) };
}
