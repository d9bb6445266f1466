import type { ReactNode } from "react";
import { ResetForm } from "@/components/auth/reset-forms";
import { searchParam, type PageProps } from "@/lib/auth/page-visitor";

export const metadata = { title: "Choose a new password" };

export default async function Page(props: PageProps): Promise<ReactNode> {
  return <ResetForm token={(await searchParam(props, "token")) ?? ""} />;
}
