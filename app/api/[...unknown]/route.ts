import { ApiError } from "@/lib/shared/errors";
import { errorResponse } from "@/lib/api/handle";

/** A mistyped address gets an error that a program can read, where Next would send a page. */
function unknown(): Response {
  return errorResponse(new ApiError("not_found", "The API has no such address. /reference lists those that it has."));
}

export { unknown as DELETE, unknown as GET, unknown as PATCH, unknown as POST, unknown as PUT };
