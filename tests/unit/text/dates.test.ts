import { expect, test } from "vitest";
import { toCalendarDate, toInstant } from "@/lib/text/dates";

test.each([
  "2027-03-01",
  " 2027-3-1 ",
  "2027-03-01 23:59:59",
  "2027-03-01T23:59:59-10:00",
  "2027-03-01T00:00:00.123456+13:00",
])("%j is 1 March as written, in any zone", (text) => expect(toCalendarDate(text)).toBe("2027-03-01"));

test.each([
  null,
  undefined,
  "",
  0,
  "0",
  "0000-00-00",
  "2027-02-30",
  "2027-02-29",
  "2027-13-01",
  "1970-01-01",
  "9999-12-31",
  "soon",
  {},
])("%j is neither a date nor an instant", (value) =>
  expect([toCalendarDate(value), toInstant(value)]).toEqual([undefined, undefined]),
);

test.each([
  ["2028-02-29", "2028-02-29T00:00:00.000Z"],
  ["2027-03-01 9:05:00", "2027-03-01T09:05:00.000Z"],
  ["2027-03-01 09:05 UTC", "2027-03-01T09:05:00.000Z"],
  ["2027-03-01t09:05:00.123456z", "2027-03-01T09:05:00.123Z"],
  ["2027-03-01T09:05:00+02", "2027-03-01T07:05:00.000Z"],
  ["2027-03-01T09:05:00-0330", "2027-03-01T12:35:00.000Z"],
  ["2027-03-01T25:00:00Z", undefined],
  [1_800_000_000, "2027-01-15T08:00:00.000Z"],
  ["1800000000250", "2027-01-15T08:00:00.250Z"],
])("the instant of %j is %s", (value, instant) => expect(toInstant(value)?.toISOString()).toBe(instant));
