import { headers } from "next/headers";
import { cache } from "react";
import { findVisitor } from "./actor";
import { describeVisitor, type Me } from "./me";

/** For layouts and pages: who is signed in, read once for each request. */
export const currentMe = cache(async (): Promise<Me | null> => {
  const visitor = await findVisitor(await headers());
  return visitor && describeVisitor(visitor);
});
