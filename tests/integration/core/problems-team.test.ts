import { describe, expect, it } from "vitest";
import { raiseMorningMessages } from "@/lib/core/problems/morning-message";
import { escalateDue } from "@/lib/delivery/queue/escalation";
import { missedWhere } from "@/lib/delivery/replay/select";
import { db } from "@/lib/infra/db/database";
import { addDays, DAY, fromNow, HOUR } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import { raise, useMailServer } from "../../support/deliveries";
import { storyteller } from "../../support/domain-events";
import { type TestWorkspace, useHerald } from "../../support/herald";
import {
  delegated,
  expired,
  leaving,
  left,
  renewed,
  step,
  type Step,
  synced,
  unlocked,
} from "../../unit/core/state/stories";

const herald = useHerald();

const today = new Date().toISOString().slice(0, 10);
const critical = (what: Step): Step => ({ ...what, severity: "critical" });
const dueIn = (days: number) => synced({ status: "active", expiresOn: addDays(today, days), autoRenew: false });
const HIJACK = [delegated("ns1.old.example"), unlocked, delegated("ns1.new.example"), critical(leaving)];

async function setUp() {
  const ws = await herald.workspace();
  const teller = await storyteller(ws);
  let clock = Date.now() - HOUR;
  /** Records the steps a second apart, and gives the domain's open problems. */
  async function tell(name: string, ...steps: Step[]) {
    for (const what of steps) await teller.tell(name, [what], { occurredAt: new Date((clock += 1000)) });
    return ws.list(`/problems?domain=${name}&group=domain`);
  }
  const waiting = async () =>
    (await ws.list("/events?inbox=true&acknowledged=false&severity=critical")).map(({ domains }) => domains[0]);
  const activity = async (id: string) => (await ws.get(`/problems/${id}`)).activity;
  return { ws, tell, waiting, activity };
}

/** Makes the workspace's events late, and gives a way to list those that are escalated. */
async function escalationIn(ws: TestWorkspace) {
  const { id } = await ws.webhook({ notifyOn: "none", escalateAfterMinutes: 5 });
  await db().destination.update({ where: { id }, data: { escalatingSince: fromNow(-DAY) } });
  await db().event.updateMany({ where: { workspaceId: ws.id }, data: { receivedAt: fromNow(-HOUR / 2) } });
  return async () => {
    await escalateDue();
    const events = await db().event.findMany({ where: { workspaceId: ws.id, escalatedAt: { not: null } } });
    return events.map(({ domains, link, outcome }) => `${domains[0] ?? link} ${outcome}`).sort();
  };
}

describe("snoozing and dismissing", () => {
  it("acknowledge the problem's events only when asked, in a way that can be undone", async () => {
    const { ws, tell, waiting } = await setUp();
    const [a] = await tell("a.example", critical(expired));
    const [b] = await tell("b.example", critical(expired));
    expect(await ws.post("/problems/dismiss", { ids: [a.id] })).toEqual({ count: 1 });
    const { acknowledgedAt } = await ws.post("/problems/snooze", {
      ids: [b.id],
      until: fromNow(DAY),
      acknowledge: true,
    });
    expect(await waiting()).toEqual(["a.example"]);
    expect((await ws.get(`/problems/${b.id}`)).events).toMatchObject([
      { acknowledgedBy: ws.email },
      { acknowledgedBy: ws.email },
    ]);
    await ws.post("/events/unack", { filter: {}, acknowledgedAt });
    expect(await waiting()).toEqual(["b.example", "a.example"]);
  });

  it("leave the event of a hijack waiting when only its transfer is dismissed", async () => {
    const { ws, tell, waiting } = await setUp();
    const [hijack, transfer] = await tell("a.example", ...HIJACK);
    expect([hijack.kind, transfer.kind]).toEqual(["possible_hijack", "transfer_out"]);
    await ws.post("/problems/dismiss", { ids: [transfer.id], acknowledge: true });
    expect(await waiting()).toContain("a.example");
    await ws.post("/problems/dismiss", { ids: [hijack.id], acknowledge: true });
    expect(await waiting()).toEqual([]);
  });

  it("do not acknowledge the bad news that ended the problem a moment before", async () => {
    const { ws, tell, waiting } = await setUp();
    const [{ id }] = await tell("gone.example", critical(leaving));
    await tell("gone.example", critical(left));
    const reply = await ws.post("/problems/dismiss", { ids: [id], acknowledge: true });
    expect(reply).toMatchObject({ count: 0, acknowledged: 0 });
    expect(await waiting()).toEqual(["gone.example", "gone.example"]);
  });

  it("stop escalation, as a resolution does, but not of the bad news that ends a problem", async () => {
    const { ws, tell, waiting } = await setUp();
    const [snoozed] = await tell("snoozed.example", critical(expired));
    const [dismissed] = await tell("dismissed.example", critical(leaving));
    await tell("open.example", critical(expired));
    await tell("renewed.example", critical(expired), renewed);
    await tell("gone.example", critical(leaving), critical(left));
    await ws.post("/problems/snooze", { ids: [snoozed.id], until: fromNow(DAY) });
    await ws.post("/problems/dismiss", { ids: [dismissed.id] });
    await tell("dismissed.example", critical(leaving));
    const escalated = await escalationIn(ws);
    await expect.poll(escalated).toEqual(["gone.example succeeded", "open.example info"]);
    expect(await waiting()).toHaveLength(7);
    await db().problem.update({ where: { id: snoozed.id }, data: { snoozedUntil: fromNow(-1000) } });
    await expect.poll(escalated).toContain("snoozed.example info");
  });

  it("withdraw an escalation that waits for a retry, which is made again after Reopen", async () => {
    const { ws, tell } = await setUp();
    const ids = [(await tell("a.example", critical(expired)))[0].id];
    const { id: destinationId } = await ws.webhook({ notifyOn: "none", escalateAfterMinutes: 5 });
    const event = await db().event.findFirstOrThrow({
      where: { workspaceId: ws.id, inInbox: true, severity: "critical" },
    });
    const waiting = { workspaceId: ws.id, destinationId, eventId: event.id, origin: "escalation", status: "pending" };
    await db().delivery.create({ data: { ...waiting, id: `dlv_${event.id}`, dueAt: fromNow(HOUR) } });
    await db().destination.update({ where: { id: destinationId }, data: { escalatingSince: fromNow(-DAY) } });
    await db().event.update({ where: { id: event.id }, data: { receivedAt: fromNow(-HOUR) } });
    async function statuses() {
      await escalateDue();
      const deliveries = await db().delivery.findMany({ where: { destinationId }, orderBy: { createdAt: "asc" } });
      return deliveries.map(({ status }) => status);
    }
    expect(await statuses()).toEqual(["pending"]);
    await ws.post("/problems/snooze", { ids, until: fromNow(DAY) });
    await expect.poll(statuses).toEqual(["skipped"]);
    expect(await db().delivery.count({ where: missedWhere([destinationId], fromNow(-DAY)) })).toBe(0);
    await ws.post("/problems/reopen", { ids });
    await expect.poll(statuses).toEqual(["skipped", "succeeded"]);
  });

  it("stop the escalation of a summary once no critical problem is left", async () => {
    const { ws, tell } = await setUp();
    const ids = [(await tell("a.example", expired))[0].id];
    await ws.post("/problems/dismiss", { ids });
    await raise(ws, 1, { severity: "critical", domains: [], link: "/problems" });
    await raise(ws, 1, { severity: "critical" });
    const escalated = await escalationIn(ws);
    await expect.poll(escalated).toEqual(["shop0.example info"]);
    await ws.post("/problems/reopen", { ids });
    await expect.poll(escalated).toContain("/problems info");
  });
});

describe("a typed note", () => {
  it("outlives Reopen, a colleague's action and the resolution, and is on the domain's timeline", async () => {
    const { ws, tell, activity } = await setUp();
    const colleague = await ws.as("member");
    const [{ id }] = await tell("a.example", expired);
    await ws.post("/problems/snooze", { ids: [id], until: "2099-01-01", note: "Rang them" });
    await colleague.post("/problems/dismiss", { ids: [id], note: "Meant to lapse" });
    await ws.post("/problems/reopen", { ids: [id] });
    await ws.post("/problems/reopen", { ids: [id] });
    await tell("a.example", renewed);
    expect(await ws.post("/problems/dismiss", { ids: [id], note: "Too late" })).toEqual({ count: 0 });
    await colleague.post(`/problems/${id}/comments`, { text: " Paid at last " });
    const history = [
      { action: "commented", text: "Paid at last", author: colleague.email },
      { action: "commented", text: "Too late" },
      { action: "reopened", text: "", removable: false },
      { action: "dismissed", text: "Meant to lapse", problemKind: "expired" },
      { action: "snoozed", text: "Rang them", until: "2099-01-01T00:00:00.000Z" },
    ];
    expect(await activity(id)).toMatchObject(history);
    const notes = await ws.list("/domains/a.example/timeline?category=note");
    expect(notes).toMatchObject(history);
    expect((await ws.call("DELETE", `/domains/a.example/notes/${notes[3].id}`)).status).toBe(409);
    expect((await ws.call("DELETE", `/domains/a.example/notes/${notes[0].id}`)).status).toBe(200);
  });

  it.each(["  ", "x".repeat(2001)])("is refused as a comment when it is empty or too long", async (text) => {
    const { ws, tell } = await setUp();
    const [{ id }] = await tell("a.example", expired);
    const { status, body } = await ws.call("POST", `/problems/${id}/comments`, { text });
    expect([status, Object.keys(body.error.fields)]).toEqual([422, ["text"]]);
  });
});

describe("an assignee", () => {
  it("alone is told, once for many problems, and not of their own doing", async () => {
    const { ws, tell } = await setUp();
    const ids = [];
    for (const name of ["a", "b", "c"]) ids.push((await tell(`${name}.example`, expired))[0].id);
    const mail = await useMailServer(ws);
    const bystander = await ws.webhook({ notifyOn: "all" });
    const colleague = await ws.as("member");
    await colleague.put("/me/destination", { notifyOn: "none", schedule: "daily" });
    const assigneeId = colleague.userId;
    await colleague.patch(`/problems/${ids[0]}`, { assigneeId });
    expect(await ws.post("/problems/assign", { ids, assigneeId, note: "Your customer" })).toEqual({ count: 2 });
    await ws.post("/problems/assign", { ids, assigneeId });

    await expect.poll(() => mail.messages).toMatchObject([{ subject: expect.stringContaining("assigned 2 problems") }]);
    expect(mail.messages[0]?.text).toMatch(/Your customer[^]*b\.example[^]*c\.example/);
    expect(await ws.list("/events?type=herald.problem_assigned")).toMatchObject([{ inInbox: false }]);
    expect(await ws.list(`/deliveries?destinationId=${bystander.id}`)).toEqual([]);
    expect(await colleague.list("/problems?assigneeId=me")).toHaveLength(3);
    expect(await ws.list("/problems?assigneeId=me")).toEqual([]);
    expect((await ws.get("/problems/assignees")).data).toContainEqual(
      expect.objectContaining({ id: assigneeId, destination: "on" }),
    );
    expect(await ws.list("/audit?action=problem.assigned")).toHaveLength(2);

    const [{ id, action }] = await tell("d.example", expired);
    await ws.patch(`/problems/${id}`, { assigneeId });
    await expect.poll(() => mail.messages[1]?.text).toContain(`/problems/${id}`);
    expect(mail.messages[1]?.text).toContain(action);
  });

  it("gets the note even amid a burst, after what is critical", async () => {
    const { ws, tell } = await setUp();
    const [{ id }] = await tell("a.example", expired);
    const mail = await useMailServer(ws);
    const colleague = await ws.as("member");
    await colleague.put("/me/destination", { notifyOn: "all" });
    await herald.stopWorker();
    await ws.patch(`/problems/${id}`, { assigneeId: colleague.userId, note: "Ring them first" });
    await raise(ws, 4, { severity: "critical" });
    herald.startWorker();
    await expect
      .poll(() => mail.messages)
      .toMatchObject([
        { subject: expect.stringContaining("4 events") },
        { text: expect.stringContaining("Ring them first") },
      ]);
  });

  it("alone is told again by a replay to the usual destinations", async () => {
    const { ws, tell } = await setUp();
    const [{ id }] = await tell("a.example", expired);
    await useMailServer(ws);
    await ws.webhook({ notifyOn: "all" });
    const colleague = await ws.as("member");
    const personal = await colleague.put("/me/destination", { notifyOn: "none" });
    await ws.patch(`/problems/${id}`, { assigneeId: colleague.userId });
    await ws.post("/events/replay", { filter: { type: "herald.problem_assigned" } });
    await expect.poll(() => ws.list("/deliveries?origin=replay")).toMatchObject([{ destinationId: personal.id }]);
  });

  it("has to be a member who can act", async () => {
    const { ws, tell } = await setUp();
    const [{ id }] = await tell("a.example", expired);
    for (const { userId } of [await ws.as("viewer"), await herald.workspace(), { userId: undefined }]) {
      const { status, body } = await ws.call("PATCH", `/problems/${id}`, { assigneeId: userId });
      expect([status, Object.keys(body.error.fields)]).toEqual([422, ["assigneeId"]]);
    }
  });

  it.each([
    ["DELETE", undefined, "left the workspace"],
    ["PATCH", { role: "viewer" }, "became a viewer"],
  ])("gives their problems back on %s of their membership", async (method, body, reason) => {
    const { ws, tell, activity } = await setUp();
    const [{ id }] = await tell("a.example", expired);
    const { userId, email } = await ws.as("member");
    expect(await ws.patch(`/problems/${id}`, { assigneeId: userId })).toMatchObject({ assigneeName: email });
    await ws.call(method, `/members/${userId}`, body);
    expect(await ws.list("/problems?assigneeId=none")).toMatchObject([{ id, assigneeName: null }]);
    expect(await activity(id)).toMatchObject([
      { action: "unassigned", text: `${email} ${reason}.` },
      { action: "assigned", assignee: email },
    ]);
  });
});

it("searches, filters, and keeps a domain's problems on one page with a hijack first", async () => {
  const { ws, tell } = await setUp();
  await tell("later.example", dueIn(25));
  await tell("soon.example", dueIn(20));
  await tell("xn--bcher-kva.example", expired, step("dispute", "pending", { dispute: "open" }));
  await tell("stolen.example", ...HIJACK);
  await ws.patch("/domains/soon.example", { customer: "Acme Ltd", tags: ["vip"] });
  const names = (problems: { domain: string }[]) => problems.map(({ domain }) => domain.split(".")[0]);
  const pages = [];
  for (let cursor = ""; pages.length === 0 || cursor;) {
    const page = await ws.get(`/problems?group=domain&limit=1${cursor && `&cursor=${cursor}`}`);
    pages.push(names(page.data));
    cursor = page.nextCursor ?? "";
  }
  expect(pages).toEqual([["stolen", "stolen"], ["xn--bcher-kva", "xn--bcher-kva"], ["soon"], ["later"]]);
  for (const [query, found] of Object.entries({
    "q=HIJACK": ["stolen"],
    "q=expired bücher": ["xn--bcher-kva"],
    "q=https://later.example/shop": ["later"],
    "q=%25": [],
    "customer=Acme Ltd": ["soon"],
    "tag=VIP": ["soon"],
  })) {
    expect(names(await ws.list(`/problems?${query}`)), query).toEqual(found);
    expect((await ws.get(`/problems/count?${query}`)).open, query).toBe(found.length);
  }
});

describe("the morning message", () => {
  const morning = (days: number, time: string) => new Date(`${addDays(today, days)}T${time}+09:00`);

  it("goes out once a day from its hour, by deadline, to those who asked", async () => {
    const { ws, tell } = await setUp();
    await herald.stopWorker();
    await ws.patch("/workspace", { timeZone: "Asia/Tokyo" });
    const [later] = await tell("later.example", dueIn(25));
    await tell("soon.example", dueIn(20));
    await ws.post("/problems/dismiss", { ids: [(await tell("lapsing.example", dueIn(15)))[0].id] });
    await ws.patch(`/problems/${later.id}`, { assigneeId: ws.userId });
    const { id } = await ws.webhook({ notifyOn: "none" });
    await ws.webhook({ notifyOn: "all" });
    await ws.put("/problems/morning-message", { hour: 8, destinationIds: [id] });
    const sent = () => ws.list("/events?type=herald.morning_message");

    await raiseMorningMessages(morning(0, "07:59"));
    expect(await sent()).toEqual([]);
    await Promise.all([raiseMorningMessages(morning(0, "08:00")), raiseMorningMessages(morning(0, "08:00"))]);
    await ws.put("/problems/morning-message", { hour: 9, destinationIds: [id] });
    await raiseMorningMessages(morning(0, "23:59"));
    expect(await sent()).toMatchObject([
      {
        summary: `2 open problems on ${formatDay(today)}`,
        inInbox: false,
        details: [
          { label: `Due ${formatDay(addDays(today, 20))}`, value: expect.stringMatching(/soon.example · Unassigned$/) },
          { value: expect.stringContaining(`later.example · Assigned to ${ws.email}`) },
        ],
      },
    ]);
    await raiseMorningMessages(morning(1, "15:00"));
    expect(await ws.list("/deliveries")).toMatchObject([{ destinationId: id }, { destinationId: id }]);
    herald.startWorker();
  });

  it("names a critical problem even when many warnings are due before it", async () => {
    const { ws, tell } = await setUp();
    for (let n = 0; n < 21; n++) await tell(`shop${n}.example`, dueIn(20));
    const [last] = await tell("last.example", dueIn(25));
    await db().problem.update({ where: { id: last.id }, data: { severity: "critical" } });
    const mail = await useMailServer(ws);
    const { id } = await ws.post("/destinations", {
      kind: "email",
      name: "Desk",
      config: { to: "desk@shop.example" },
      notifyOn: "none",
      schedule: "daily",
    });
    await ws.put("/problems/morning-message", { hour: 0, destinationIds: [id] });
    await raiseMorningMessages(new Date());
    await expect
      .poll(() => mail.messages)
      .toMatchObject([{ subject: expect.stringContaining("22 open problems (1 critical)") }]);
    expect(mail.messages[0]?.text).toMatch(/last\.example · Critical · Unassigned[^]*2 more problems[^]*\/problems/);
  });
});
