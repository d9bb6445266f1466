import type { ReactNode } from "react";
import { Introduction } from "./_components/introduction";

export const metadata = { title: "API reference" };

export default function Page(): ReactNode {
  return (
    <>
      <h1 className="text-2xl font-semibold tracking-tight">API reference</h1>
      <p className="mt-2 mb-8 max-w-2xl text-base text-muted">
        Everything that Herald’s pages do, as JSON over HTTP. This reference and the OpenAPI document come from the
        declarations that check each request.
      </p>
      <Introduction />
    </>
  );
}
