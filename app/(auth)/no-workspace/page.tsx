import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { NoWorkspace } from "@/components/auth/gates";
import { requireMe } from "@/lib/auth/sessions/page-user";

export const metadata = { title: "No workspace" };

export default async function Page(): Promise<ReactNode> {
  const me = await requireMe();
  if (me.workspace) redirect("/");
  return <NoWorkspace me={me} />;
}
