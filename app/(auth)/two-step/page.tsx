import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { TwoStepGate } from "@/components/auth/gates";
import { describeSecurity } from "@/lib/auth/account/account";
import { requireMe } from "@/lib/auth/sessions/page-user";

export const metadata = { title: "Two-step sign-in" };

export default async function Page(): Promise<ReactNode> {
  const me = await requireMe();
  if (!me.needsTotp) redirect("/");
  const { hasPassword } = await describeSecurity({ userId: me.user.id });
  return <TwoStepGate me={me} hasPassword={hasPassword} />;
}
