import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { SetupForm } from "@/components/auth/setup-form";
import { searchParam, type PageProps } from "@/lib/auth/sessions/page-user";
import { needsSetup } from "@/lib/auth/workspaces/first-setup";

export const metadata = { title: "Set up" };

export default async function Page(props: PageProps): Promise<ReactNode> {
  const token = await searchParam(props, "token");
  if (!(await needsSetup())) redirect("/sign-in");
  return <SetupForm token={token} />;
}
