import { v7 } from "uuid";

/** An id such as `evt_019b3a…`. Ids with one prefix sort by the time they were made. */
export function newId(prefix: string): string {
  return `${prefix}_${v7().replaceAll("-", "")}`;
}

/** When an id was made. A version 7 UUID starts with 48 bits of Unix time. */
export function timeOfId(id: string): Date {
  return new Date(Number.parseInt(id.slice(-32, -20), 16));
}
