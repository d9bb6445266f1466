import type { ReactNode } from "react";
import { RetentionSettings } from "@/components/retention/retention-settings";

export const metadata = { title: "Retention" };

export default function Page(): ReactNode {
  return <RetentionSettings />;
}
