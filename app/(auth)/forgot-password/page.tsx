import { connection } from "next/server";
import type { ReactNode } from "react";
import { ForgotForm } from "@/components/auth/reset-forms";
import { anyMailServer } from "@/lib/auth/account/trusted-mail-server";

export const metadata = { title: "Reset your password" };

export default async function Page(): Promise<ReactNode> {
  await connection();
  return <ForgotForm canMail={await anyMailServer()} />;
}
