import { describe, expect, it } from "vitest";
import { accessToken, forgetAccessToken, tokenUrlOf } from "@/lib/infra/mail/oauth";
import { MINUTE } from "@/lib/shared/text/dates";
import { startTokenServer } from "../../support/token-server";

describe("Microsoft 365 access tokens", () => {
  it("asks once for callers at the same time, and again shortly before the token expires", async () => {
    const { app, issued } = await startTokenServer();
    const now = Date.now();
    const first = await Promise.all([accessToken(app, now), accessToken(app, now)]);
    expect([...first, await accessToken(app, now + 50 * MINUTE)]).toEqual([issued[0], issued[0], issued[0]]);
    expect(await accessToken(app, now + 56 * MINUTE)).toBe(issued[1]);
    forgetAccessToken(app);
    expect(await accessToken(app)).toBe(issued[2]);
  });

  it("never gives a cached token to settings with another secret", async () => {
    const { app } = await startTokenServer();
    await accessToken(app);
    await expect(accessToken({ ...app, clientSecret: "wrong" })).rejects.toMatchObject({
      refused: true,
      message: expect.stringMatching(/refused the tenant ID, client ID or client secret: AADSTS7000215: .* secret\.$/),
    });
  });

  it("tells an outage from a refusal, and does not remember it", async () => {
    const { app, state, issued } = await startTokenServer();
    state.down = true;
    await expect(accessToken(app)).rejects.toMatchObject({ refused: false, message: expect.stringContaining("503") });
    state.down = false;
    expect(await accessToken(app)).toBe(issued[0]);
  });

  it("builds Microsoft's address from the tenant", () => {
    expect(tokenUrlOf({ tenantId: "shop.onmicrosoft.com", clientId: "a", clientSecret: "b" })).toBe(
      "https://login.microsoftonline.com/shop.onmicrosoft.com/oauth2/v2.0/token",
    );
  });
});
