import type { ReactNode } from "react";
import { ApiKeysPage } from "@/components/api-keys/api-keys-page";

export const metadata = { title: "API keys" };

export default function Page(): ReactNode {
  return <ApiKeysPage />;
}
