// What the browser keeps for the visitor. Each entry is a JSON object with a version. A browser may refuse storage
// or run out of it, and the page works without.
import { isRecord } from "./work";

const version = 1;

/** localStorage lasts, and sessionStorage survives only the reloads of one tab. */
type Area = "localStorage" | "sessionStorage";

export function recall(area: Area, key: string): Record<string, unknown> | undefined {
  try {
    const entry: unknown = JSON.parse(window[area].getItem(`esorun.${key}`) ?? "null");
    return isRecord(entry) && entry.version === version ? entry : undefined;
  } catch {
    return undefined;
  }
}

/** Stores an entry, or without one removes it. Returns whether it could. */
export function remember(area: Area, key: string, entry?: object): boolean {
  try {
    if (entry) {
      window[area].setItem(`esorun.${key}`, JSON.stringify({ version, ...entry }));
    } else {
      window[area].removeItem(`esorun.${key}`);
    }
    return true;
  } catch {
    return false;
  }
}
