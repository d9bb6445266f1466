import { startMailServer } from "@/lib/server/sandbox/mail-server";
import { seededRandom } from "@/lib/server/sandbox/random";
import { clientFor } from "../support/client";
import { openInboxes } from "./browsers";
import * as checks from "./checks";
import { addDestinations } from "./destinations";
import { inflict, type Scene } from "./faults";
import { install, type Topology } from "./installation";
import { connectProviders } from "./traffic";
import { afterRun } from "./waiting";

const OWNER = { email: "owner@example.com", password: "a long enough password", workspace: "Example" };

async function setScene(topology: Topology): Promise<Scene> {
  const mail = await startMailServer();
  afterRun(mail.close);
  const installation = await install(topology, mail.url);
  const { url, setupToken } = installation.webs[0]!;
  const { apiKey } = await clientFor(url).post("/api/setup", { ...OWNER, token: setupToken, createApiKey: true });
  const api = clientFor(url, { authorization: `Bearer ${apiKey}` });
  const webUrls = installation.webs.map((web) => web.url);
  return {
    installation,
    browsers: await openInboxes(webUrls, OWNER),
    destinations: await addDestinations(api, mail),
    traffic: await connectProviders(api, webUrls),
  };
}

export async function runFaults(topology: Topology, count: number, seed: number) {
  const scene = await setScene(topology);
  scene.traffic.start();
  const struck = await inflict(scene, count, seededRandom(seed));
  scene.traffic.stop();
  await checks.settle(scene);
  const results = [
    await checks.storedOnce(scene),
    checks.deliveredAtLeastOnce(scene),
    checks.resumedInTime(scene, struck),
    checks.browsersKeptUp(scene),
    await checks.polledOnce(scene),
    await checks.remindedOnce(scene),
    await checks.digestedOnce(scene),
    checks.nothingCrashed(scene),
  ];
  return { struck, results };
}
