import type { ReactNode } from "react";
import { AccountPage } from "@/components/account/account-page";

export const metadata = { title: "Your account" };

export default function Page(): ReactNode {
  return <AccountPage />;
}
