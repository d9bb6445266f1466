import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { MeProvider } from "@/components/shell/me";
import { Shell } from "@/components/shell/shell";
import { currentMe } from "@/lib/auth/page-visitor";
import { needsSetup } from "@/lib/auth/setup";

export default async function AppLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const me = await currentMe();
  if (!me) redirect((await needsSetup()) ? "/setup" : "/sign-in");
  if (me.needsTotp) redirect("/two-step");
  if (!me.workspace) redirect("/no-workspace");
  return (
    <MeProvider initial={{ ...me, workspace: me.workspace }}>
      <Shell>{children}</Shell>
    </MeProvider>
  );
}
