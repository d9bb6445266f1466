import { z } from "zod";

export const passwordInput = z
  .string("Required.")
  .min(10, "Must be at least 10 characters.")
  .max(500, "Must be at most 500 characters.");
