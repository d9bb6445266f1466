import { jsonReply, type SandboxReply } from "../server";
import type { Account } from "./account";

export function problem(status: number, type: string, title: string, more: object = {}): SandboxReply {
  return jsonReply(status, { type, title, status, ...more }, { "content-type": "application/problem+json" });
}

export const UNAUTHENTICATED = problem(401, "authentication", "Authentication Error", { code: "ERROR_AUTHENTICATION" });
export const DENIED = problem(403, "permission-denied", "Permission Denied", { code: "ERROR_PERMISSION_DENIED" });

export function invalid(where: string, name: string): SandboxReply {
  const errors = [{ loc: [where, name], msg: `The value of ${name} is not valid`, type: "value_error" }];
  return problem(422, "request-validation-failed", "Validation Error", { errors });
}

/** One page of `items`, which are given oldest first. */
export function pageOf(account: Account, query: URLSearchParams, items: unknown[]): SandboxReply {
  const page = Number(query.get("page") ?? 1);
  const asked = Number(query.get("page_size") ?? 10);
  const order = query.get("sort_order") ?? "desc";
  if (!Number.isInteger(page) || page < 1) return invalid("query", "page");
  if (!Number.isInteger(asked) || asked < 1 || asked > 1000) return invalid("query", "page_size");
  if (order !== "asc" && order !== "desc") return invalid("query", "sort_order");

  const half = account.faults.applies("half_list");
  const size = Math.min(
    asked,
    half ? Math.max(items.length >> 1, 1) : account.faults.applies("small_pages") ? 2 : asked,
  );
  const pages = Math.ceil(items.length / size);
  const sorted = order === "asc" ? items : items.toReversed();
  return jsonReply(200, {
    results: half && page > 1 ? [] : sorted.slice((page - 1) * size, page * size),
    pagination: {
      current_page: page,
      page_size: size,
      total_items: items.length,
      total_pages: pages,
      has_next_page: page < pages,
      has_previous_page: page > 1,
    },
  });
}
