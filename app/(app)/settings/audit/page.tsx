import type { ReactNode } from "react";
import { AuditPage } from "@/components/audit/audit-page";

export const metadata = { title: "Audit log" };

export default function Page(): ReactNode {
  return <AuditPage />;
}
