/** A request can name the workspace that it is meant for, and is then refused in any other. */
export const WORKSPACE_HEADER = "herald-workspace";

/** The same in the query string, for links and event streams, which cannot send a header. */
export const WORKSPACE_PARAMETER = "workspace";
