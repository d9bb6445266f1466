import { handleAuth } from "@/lib/api/next-auth";

export const GET = handleAuth;
export const POST = handleAuth;
