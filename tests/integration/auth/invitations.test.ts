import { describe, expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import type { Client } from "../../support/client";
import { auditOf, mailServer, PASSWORD, tokenIn, usePeople, withPassword } from "./support";

const herald = usePeople();

const accept = (link: string, fields: object = { password: PASSWORD }, by: Client = herald.nobody) =>
  by.call("POST", "/invitations/accept", { token: tokenIn(link), ...fields });
const read = (link: string) => herald.nobody.call("POST", "/invitations/read", { token: tokenIn(link) });

describe("an invitation", () => {
  it("works by link with no mail server, once", async () => {
    const ws = await herald.workspace();
    const { url, ...sent } = await ws.post("/invitations", { email: " Once@Example.com", role: "viewer" });
    expect(sent).toMatchObject({ email: "once@example.com", emailed: false });
    expect(JSON.stringify(await ws.list("/invitations"))).not.toContain(tokenIn(url));
    const replies = await Promise.all([1, 2, 3].map(() => accept(url, { name: "New colleague", password: PASSWORD })));
    expect(replies.filter(({ status }) => status === 200)).toHaveLength(1);
    expect(replies.filter(({ status }) => status >= 500)).toEqual([]);
    expect((await read(url)).status).toBe(404);
    const browser = herald.browser();
    await browser.signIn("once@example.com");
    expect(await browser.get("/me")).toMatchObject({ user: { name: "New colleague" }, workspace: { role: "viewer" } });
    expect(await auditOf(ws.id, "member")).toEqual([`once@example.com joined as viewer, invited by ${ws.email}`]);
    expect((await ws.call("POST", "/invitations", { email: "once@example.com" })).status).toBe(409);
  });

  it("is emailed too, with markup in names kept as text", async () => {
    const ws = await herald.workspace();
    const mail = await mailServer(ws);
    await ws.patch("/workspace", { name: "<b>Bold</b>\r\nBcc: other@example.com" });
    const { url, emailed } = await ws.post("/invitations", { email: "mailed@example.com" });
    expect(emailed).toBe(true);
    expect(mail.messages).toMatchObject([{ recipients: ["mailed@example.com"], text: expect.stringContaining(url) }]);
    expect(mail.messages[0]!.html).not.toContain("<b>");
  });

  it("keeps its link when the mail is refused, and says why", async () => {
    const ws = await herald.workspace();
    (await mailServer()).refusals.set("full@example.com", 552);
    const sent = await ws.post("/invitations", { email: "full@example.com" });
    expect(sent).toMatchObject({ emailed: false, mailError: expect.stringContaining("refused the email") });
    expect((await accept(sent.url)).status).toBe(200);
  });

  it("to an owner does not go through a mail server that a write key saved", async () => {
    const ws = await herald.workspace();
    const mail = await mailServer(await ws.key("write"));
    const sent = await ws.post("/invitations", { email: "next-owner@example.com", role: "owner" });
    expect(sent).toMatchObject({ emailed: false, mailError: expect.stringContaining("that an owner saved") });
    expect(mail.messages).toEqual([]);
  });

  it.each(["expired", "withdrawn", "replaced"])("is dead once %s", async (fate) => {
    const ws = await herald.workspace();
    const { id, email, url } = await ws.post("/invitations", { email: `${fate}@example.com` });
    expect((await read(url)).body).toEqual({ email, role: "member", workspace: "Test reseller", invitedBy: ws.email });
    if (fate === "expired") await db().invitation.update({ where: { id }, data: { expiresAt: new Date() } });
    else if (fate === "withdrawn") await ws.delete(`/invitations/${id}`);
    else await ws.post("/invitations", { email });
    expect((await accept(url)).status).toBe(404);
  });

  it("neither reveals nor opens an account that exists", async () => {
    const [ws, victim] = [await herald.workspace(), await withPassword(await herald.workspace())];
    const key = await ws.key("write");
    const { url } = await key.post("/invitations", { email: victim.email });
    const unknown = await key.post("/invitations", { email: "unknown@example.com" });
    expect({ ...(await read(url)).body, email: unknown.email }).toEqual((await read(unknown.url)).body);
    expect((await accept(url, { password: "chosen by the key" })).status).toBe(422);
    expect((await accept(url, {}, ws)).status).toBe(422);
    expect(await herald.browser().signIn(victim.email, "chosen by the key")).toContain("wrong");
    expect((await victim.get("/me")).workspaces).toHaveLength(1);
  });

  it.each(["their password", "their session"])("adds a workspace to an existing account, given %s", async (proof) => {
    const [ws, person] = [await herald.workspace(), await withPassword(await herald.workspace())];
    const { url } = await ws.post("/invitations", { email: person.email });
    const reply = await (proof === "their password" ? accept(url) : accept(url, {}, person));
    expect(reply.body).toEqual({ workspaceId: ws.id });
    expect((await person.get("/me")).workspaces).toMatchObject([{ role: "owner" }, { id: ws.id, role: "member" }]);
  });
});
