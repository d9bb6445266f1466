/** One value for the whole process. Next's bundles and the commands each load their own copy of a module. */
export function singleton<Value>(name: string, create: () => Value): Value {
  const store = globalThis as unknown as Record<symbol, Value | undefined>;
  return (store[Symbol.for(`herald.${name}`)] ??= create());
}
