import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import { findSessionUser } from "@/lib/auth/actor";
import { describeSessionUser, type Me } from "./me";
import { localPath, PATH_HEADER } from "@/lib/shared/return-path";
import { needsSetup } from "@/lib/auth/workspaces/first-setup";

/** For layouts and pages: who is signed in, read once for each request. */
export const currentMe = cache(async (): Promise<Me | null> => {
  const sessionUser = await findSessionUser(await headers());
  return sessionUser && describeSessionUser(sessionUser);
});

/** Sends anyone else to sign in, and from there back to the page that they asked for. */
export async function requireMe(): Promise<Me> {
  const me = await currentMe();
  if (me) return me;
  if (await needsSetup()) redirect("/setup");
  const next = localPath((await headers()).get(PATH_HEADER));
  redirect(next === "/" ? "/sign-in" : `/sign-in?${new URLSearchParams({ next })}`);
}

export interface PageProps {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

export async function searchParam({ searchParams }: PageProps, name: string): Promise<string | undefined> {
  return [(await searchParams)[name]].flat()[0];
}
