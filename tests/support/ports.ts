import { randomInt } from "node:crypto";
import { freePort } from "@/lib/server/ports";

const [FIRST, COUNT] = [20_000, 12_000];
let turn = randomInt(COUNT);

/**
 * A free port for something that will listen on it later. One that the system chose could go to any other socket
 * meanwhile, so this one is from below the range that the system hands out.
 */
export async function sparePort() {
  for (;;) {
    const port = FIRST + (turn++ % COUNT);
    if ((await freePort(port)) === port) return port;
  }
}
