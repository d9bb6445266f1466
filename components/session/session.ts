import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { CODE_NEEDED } from "@/lib/shared/model/sign-in-errors";

const UNREACHABLE = "Herald could not be reached. Check your connection and try again.";

interface AuthReply {
  url?: string;
  csrfToken?: string;
  error?: { message: string };
}

async function callAuth(path: string, init?: RequestInit): Promise<AuthReply> {
  const answer = (await fetch(`/api/auth/${path}`, init)
    .then((response) => response.json())
    .catch(() => ({ error: { message: UNREACHABLE } }))) as AuthReply;
  if (answer.error) throw new Error(answer.error.message);
  return answer;
}

/** Posts to next-auth, and gives where it says to go. Its own client loses the reason for a refusal. */
async function post(path: string, fields: Record<string, string> = {}): Promise<URL> {
  const { csrfToken = "" } = await callAuth("csrf");
  const { url = "/" } = await callAuth(path, {
    method: "POST",
    body: new URLSearchParams({ callbackUrl: "/", ...fields, csrfToken, json: "true" }),
  });
  const target = new URL(url, location.href);
  if (target.searchParams.has("csrf"))
    throw new Error(`This browser did not keep Herald’s cookie. Allow cookies, and open Herald at ${target.origin}.`);
  return target;
}

export type Credentials = { email: string; password: string } | { ticket: string };

/** False if the credentials are right, but need a code as well. */
export async function signIn(credentials: Credentials, code: string = ""): Promise<boolean> {
  const refusal = (await post("callback/credentials", { ...credentials, code })).searchParams.get("error");
  if (refusal && refusal !== CODE_NEEDED) throw new Error(refusal);
  return !refusal;
}

/** A full load, so that nothing cached for another person or workspace is left. It never resolves: forms stay busy. */
export function leaveFor(address: string | URL): Promise<never> {
  // Back must not bring the page out of the browser's cache as it was left.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  location.assign(address);
  return new Promise(() => undefined);
}

let leaving = false;

/** Ends the session or changes its workspace, and then leaves for `address`. */
export async function leaveAfter(change: () => Promise<unknown>, address: string): Promise<never> {
  leaving = true;
  try {
    await change();
  } catch (error) {
    leaving = false;
    throw error;
  }
  return leaveFor(address);
}

/** The live stream can report this tab's own change before its request is answered. The page must not react to that. */
export function isLeaving(): boolean {
  return leaving;
}

export async function signInWithSso(next: string): Promise<never> {
  return leaveFor(await post("signin/oidc", { callbackUrl: next }));
}

export async function signOut(): Promise<void> {
  try {
    // The next person in this tab must not find this one's unsent notes.
    await leaveAfter(() => post("signout").then(() => sessionStorage.clear()), "/sign-in");
  } catch (error) {
    toastError(error, "Could not sign out");
  }
}

export async function switchTo(workspaceId: string): Promise<void> {
  try {
    await leaveAfter(() => api("PUT /api/v1/me/workspace", { body: { workspaceId } }), "/");
  } catch (error) {
    toastError(error, "Could not switch workspace");
  }
}
