import { v7 } from "uuid";

/** An id such as `evt_019b3a…`. Ids with one prefix sort by the time they were made. */
export function newId(prefix: string): string {
  return `${prefix}_${v7().replaceAll("-", "")}`;
}
