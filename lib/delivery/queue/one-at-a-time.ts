const lastInLine = new Map<string, Promise<unknown>>();

/** Runs `work` once all earlier work with this key has ended, within this process. */
export async function oneAtATime<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
  const result = (lastInLine.get(key) ?? Promise.resolve()).then(work, work);
  lastInLine.set(key, result);
  try {
    return await result;
  } finally {
    if (lastInLine.get(key) === result) lastInLine.delete(key);
  }
}
