import { Webhook } from "standardwebhooks";
import { PROVIDER_IDS, SENDER_NAMES } from "@/lib/shared/model/providers";
import { startMailServer } from "@/lib/server/sandbox/mail-server";
import { startReceiver } from "@/lib/server/sandbox/receiver";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { nameserversAt } from "@/lib/server/sandbox/story";
import { expect, test, watchConsole } from "../support/browsing";
import { open } from "../support/page-checks";

const openPage = (page, name) =>
  page
    .getByRole("navigation")
    .getByRole("link", { name: new RegExp(`^${name}`) })
    .click();
const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();
const rowOf = (page, text) => page.getByRole("listitem").filter({ hasText: text });

/** Fills in the provider's form with its stand-in's credentials, and gives the stand-in the URL that the page shows. */
async function connect(page, standIn, ackMode) {
  await open(page, new URL("/connections/new", page.url()).href);
  await page.getByRole("link", { name: SENDER_NAMES[standIn.provider] }).click();
  await expect(page.getByRole("button", { name: "Add connection" })).toBeVisible();
  for (const folded of await page.locator("form summary").all()) await folded.click();
  for (const [name, value] of Object.entries(standIn.config)) await page.locator(`[name=${name}]`).fill(value);
  if (ackMode) await page.getByLabel("Take events off the queue").selectOption(ackMode);
  await press(page, "Add connection");
  await page.waitForURL(/connections\/con/);
  const id = new URL(page.url()).pathname.split("/").at(-1);
  if (["openprovider", "dnsimple", "coldmail"].includes(standIn.provider))
    standIn.setWebhookUrl(
      await page
        .getByText(/\/api\/hooks\//)
        .first()
        .innerText(),
    );
  return id;
}

async function pollNow(page, herald, id) {
  await open(page, `${herald.url}/connections/${id}`);
  await press(page, "Poll now");
}

test("a reseller connects five providers, chooses what to hear of, and works the inbox", async ({
  page,
  herald,
  api,
  closing,
}) => {
  test.slow();
  const complaints = watchConsole(page);
  const [mail, receiver] = [await closing(startMailServer()), await closing(startReceiver())];
  const at = {};
  const ids = {};

  await test.step("connect all five", async () => {
    for (const provider of PROVIDER_IDS) {
      at[provider] = await closing(startStandIn[provider]());
      ids[provider] = await connect(page, at[provider], provider === "opusdns" ? "manual" : undefined);
    }
  });

  await test.step("their events reach the open inbox", async () => {
    // What a first poll finds is history.
    for (const provider of ["opensrs", "opusdns"])
      await expect.poll(async () => (await api.get(`/connections/${ids[provider]}`)).health.lastSuccessAt).toBeTruthy();
    for (const provider of ["opensrs", "opusdns"]) {
      await at[provider].tell("renewed", { domain: `at-${provider}.example`, expiresOn: "2099-03-01" });
      await pollNow(page, herald, ids[provider]);
    }
    await openPage(page, "Inbox");
    await expect(rowOf(page, "at-opusdns.example")).toBeVisible();
    for (const provider of ["openprovider", "dnsimple", "coldmail"])
      await at[provider].tell("registered", { domain: `at-${provider}.example`, expiresOn: "2099-03-01" });
    for (const provider of PROVIDER_IDS)
      await expect(rowOf(page, `at-${provider}.example`).first()).toContainText(SENDER_NAMES[provider]);
  });

  let secret;
  await test.step("add a mail server and two destinations", async () => {
    await open(page, `${herald.url}/destinations/new?kind=email`);
    await page.getByLabel("Name", { exact: true }).fill("Desk");
    await page.getByLabel("Recipients").fill("desk@reseller.example");
    await press(page, "Set a mail server");
    await page.getByLabel("Host").fill("127.0.0.1");
    await page.getByLabel("Port").fill(String(mail.port));
    await page.getByLabel("Encryption").selectOption("none");
    await page.getByLabel("Send as").fill("herald@reseller.example");
    await press(page, "Save mail server");
    await expect(page.getByRole("dialog")).toBeHidden();
    await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Desk");
    await press(page, "Add destination");
    await press(page, "Send test");
    await expect(page.getByText("The test was delivered")).toBeVisible();

    await open(page, `${herald.url}/destinations/new?kind=webhook`);
    await page.getByLabel("Name", { exact: true }).fill("Billing");
    await page.getByLabel("Endpoint URL").fill(receiver.url);
    await expect(page.getByLabel("Events", { exact: true })).toHaveValue("all");
    await page.getByLabel("Events", { exact: true }).selectOption("important");
    await press(page, "Add destination");
    secret = await page
      .getByRole("dialog")
      .getByText(/^whsec_/)
      .innerText();
    await press(page, "Done");
    await expect(page.getByRole("heading", { name: "Billing" })).toBeVisible();
    expect(mail.messages.splice(0)).toHaveLength(1);
  });

  const sent = () => receiver.requests.map(({ body, headers }) => new Webhook(secret).verify(String(body), headers));
  await test.step("one type switched off and another on decide exactly what is sent", async () => {
    const { types } = await api.get(`/connections/${ids.dnsimple}/notifications`);
    const toggle = (type, destination) =>
      page.getByRole("checkbox", {
        name: `${types.find((row) => row.type === type).label}: ${destination}`,
        exact: true,
      });
    await open(page, `${herald.url}/notifications?connection=${ids.dnsimple}`);
    for (const destination of ["Desk", "Billing"]) {
      for (const [type, on] of [
        ["domain.renew", false],
        ["zone_record.create", true],
      ]) {
        await expect(toggle(type, destination)).toBeChecked({ checked: !on });
        const saved = page.waitForResponse((reply) => reply.request().method() === "PATCH" && reply.ok());
        await toggle(type, destination).click();
        await saved;
      }
    }

    const subject = { domain: "at-dnsimple.example", expiresOn: "2100-03-01" };
    for (const type of ["domain.renew", "zone_record.create"])
      await at.dnsimple.emit(at.dnsimple.payloadFor(type, subject));
    await expect.poll(() => api.list("/deliveries?status=succeeded")).toHaveLength(2);
    expect(await api.list("/events?type=domain.renew")).toHaveLength(1);
    expect(await api.list("/deliveries")).toHaveLength(2);
    expect(sent()).toMatchObject([{ type: "zone_record.create", data: { domains: [subject.domain] } }]);
    expect(mail.messages).toMatchObject([
      {
        recipients: ["desk@reseller.example"],
        subject: expect.stringMatching(/DNS record.*at-dnsimple\.example/),
        text: expect.stringContaining(`${herald.url}/inbox?event=${sent()[0].data.id}`),
      },
    ]);
  });

  await test.step("the timeline holds what was not sent too", async () => {
    await openPage(page, "Domains");
    await expect(page.getByRole("link", { name: "at-opusdns.example" })).toBeVisible();
    await page.getByRole("searchbox", { name: "Search domains" }).fill("AT-DNSIMPLE");
    await expect(page.getByRole("link", { name: "at-opusdns.example" })).toBeHidden();
    await page.getByRole("link", { name: "at-dnsimple.example" }).click();
    await expect(page.getByRole("listitem").filter({ hasText: "at-dnsimple.example" })).toContainText([
      /DNS record/,
      /was renewed/,
      /was registered/,
    ]);
    await expect(rowOf(page, "was renewed").last()).toContainText(/1 Mar 2099.*1 Mar 2100/);
  });

  await test.step("acknowledging takes the event off the provider's queue in manual mode", async () => {
    await expect.poll(() => at.opensrs.waiting()).toEqual([]);
    expect(at.opusdns.waiting()).toHaveLength(1);
    await openPage(page, "Inbox");
    await page.getByRole("link", { name: /at-opusdns\.example/ }).click();
    await press(page, "With a note");
    await page.getByRole("dialog").getByLabel("Note").fill("Invoiced");
    await press(page.getByRole("dialog"), "Acknowledge");
    await expect(page.getByText("Acknowledged by owner@example.com")).toBeVisible();
    await expect.poll(() => at.opusdns.waiting(), { timeout: 60_000 }).toEqual([]);
  });

  await test.step("replay it to a chosen destination", async () => {
    await press(page, "Replay");
    const dialog = page.getByRole("dialog", { name: "Replay 1 event" });
    await dialog.getByText("Choose", { exact: true }).click();
    await dialog.getByRole("checkbox", { name: "Billing" }).click();
    await press(dialog, "Replay");
    await expect
      .poll(() => sent().map(({ data }) => data.domains.join()))
      .toEqual(["at-dnsimple.example", "at-opusdns.example"]);
    expect(mail.messages).toHaveLength(1);
  });

  expect(complaints).toEqual([]);
});

test("the inbox is worked by keyboard, with Undo", async ({ page, herald, api, closing }) => {
  const standIn = await closing(startStandIn.dnsimple());
  standIn.setWebhookUrl(
    (await api.post("/connections", { provider: "dnsimple", name: "DNSimple", config: {} })).webhookUrl,
  );
  for (const name of ["third", "second", "first"])
    await standIn.tell("nameservers_changed", {
      domain: `${name}.example`,
      nameservers: nameserversAt("host.example"),
    });
  const waiting = async () => (await api.list("/events?acknowledged=false")).map(({ domains }) => domains[0]);
  await open(page, `${herald.url}/inbox`);
  await expect(page.getByRole("checkbox", { name: /^Select: / })).toHaveCount(3);

  for (const key of ["j", "x", "j", "j", "k", "x", "e"]) await page.keyboard.press(key, { delay: 50 });
  // A toast stays for as long as the pointer is on it.
  await page.getByRole("button", { name: "Undo", exact: true }).hover();
  await expect.poll(waiting).toEqual(["third.example"]);
  await press(page, "Undo");
  await expect.poll(waiting).toHaveLength(3);

  await page.keyboard.press("?");
  await expect(page.getByRole("dialog")).toContainText("Acknowledge");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeHidden();

  await press(page, "Date");
  await press(page.getByRole("dialog", { name: "Date" }), "7 days");
  await expect(page).toHaveURL(/from=/);
  await expect(page.getByRole("button", { name: /^Date: from/ })).toBeFocused();

  await page.keyboard.press("/");
  await page.keyboard.type("second");
  await expect(page).toHaveURL(/q=second/);
  await expect(page.getByRole("checkbox", { name: /^Select: / })).toHaveCount(1);
  await press(page, "Acknowledge all");
  await press(page.getByRole("dialog", { name: "Acknowledge 1 event" }), "Acknowledge");
  await expect.poll(waiting).toEqual(["first.example", "third.example"]);

  await page.keyboard.press("Control+k");
  await page.getByPlaceholder("A domain, a customer, an event ID or a page").fill("THIRD.example");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { level: 1 })).toContainText("third.example");
});
