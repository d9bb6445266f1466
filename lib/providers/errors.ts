/** A message or payload that is not an event. Its message is shown to people, and quotes nothing from the body. */
export class UnreadableError extends Error {
  override readonly name = "UnreadableError";
}

/**
 * - `credentials`: key, permission or IP allow-list; calling again soon only risks a block.
 * - `rate_limit`, `unavailable`: worth retrying. `unavailable` covers the network and replies that make no sense.
 * - `refused`: the provider understood this one request and said no.
 */
export type ProviderFailure = "credentials" | "rate_limit" | "unavailable" | "refused";

/** A failed call to a provider. Its message says what a person can do, and holds no secret. */
export class ProviderError extends Error {
  override readonly name = "ProviderError";

  constructor(
    readonly failure: ProviderFailure,
    message: string,
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}
