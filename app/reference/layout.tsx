import { ArrowLeft, Braces } from "lucide-react";
import Link from "next/link";
import { connection } from "next/server";
import type { ReactNode } from "react";
import { ReferenceNavigation } from "./_components/navigation";
import { Button } from "@/components/ui/button";
import { Logo } from "@/components/ui/logo";
import { referenceSections } from "@/lib/api/openapi/reading";

export default async function ReferenceLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  // The document names APP_URL, which is not known at build time.
  await connection();
  const sections = referenceSections().map(({ slug, title, operations }) => ({
    href: `/reference/${slug}`,
    title,
    operations: operations.map(({ method, path, operation: { operationId, summary } }) => ({
      id: operationId,
      method,
      path,
      summary,
    })),
  }));
  return (
    <div className="flex min-h-dvh max-lg:flex-col">
      <header className="shrink-0 bg-canvas max-lg:border-b lg:w-64 lg:border-r">
        <div className="flex flex-col gap-3 p-3 lg:sticky lg:top-0 lg:h-dvh">
          <Link href="/reference" className="flex h-8 w-fit items-center gap-2 rounded-md px-1 text-base font-semibold">
            <Logo />
            Herald API
          </Link>
          <ReferenceNavigation
            sections={[{ href: "/reference", title: "Introduction", operations: [] }, ...sections]}
          />
          <div className="mt-auto flex gap-2 *:flex-1">
            <Button asChild icon={ArrowLeft}>
              <Link href="/" prefetch={false}>
                Dashboard
              </Link>
            </Button>
            <Button asChild icon={Braces}>
              <a href="/api/v1/openapi.json">OpenAPI</a>
            </Button>
          </div>
        </div>
      </header>
      <main className="mx-auto w-full max-w-7xl min-w-0 px-4 py-8 sm:px-10">{children}</main>
    </div>
  );
}
