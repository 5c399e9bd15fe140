/** All that a visitor has written: what a draft keeps and a link carries. docs/playground.md gives the formats. */
export interface Work {
  language: string;
  text: string;
  /** Those that are not at their defaults. */
  options: Record<string, string>;
  arguments: string;
  input: string;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Checks a value that was stored or sent. It needs a language and a text, and unknown members are ignored. */
export function parseWork(value: unknown): Work | undefined {
  if (!isRecord(value)) {
    return undefined;
  }
  const { language, text, options = {}, arguments: args = "", input = "" } = value;
  if (typeof language !== "string" || typeof text !== "string" || typeof args !== "string" || typeof input !== "string") {
    return undefined;
  }
  if (!isRecord(options) || !Object.values(options).every((option) => typeof option === "string")) {
    return undefined;
  }
  return { language, text, options: options as Record<string, string>, arguments: args, input };
}

export function isSameWork(a: Work, b: Work): boolean {
  const names = [...Object.keys(a.options), ...Object.keys(b.options)];
  const haveSameOptions = names.every((name) => a.options[name] === b.options[name]);
  return haveSameOptions && a.language === b.language && a.text === b.text && a.arguments === b.arguments && a.input === b.input;
}
