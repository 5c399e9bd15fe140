// The languages with their options and examples, as web/build/catalog.go writes them.
import { load } from "./assets";
import type { Program } from "./protocol";
import type { Work } from "./work";

export interface Language {
  name: string;
  /** The language that runs it, which differs for a dialect. */
  base: string;
  title: string;
  summary: string;
  extension: string;
  module: string;
  hasPreprocessor: boolean;
  options: Option[];
  examples: [Example, ...Example[]];
}

/** Its values are text, with a line for each item of a list. No permission is among the options. */
export interface Option {
  name: string;
  help: string;
  type: "bool" | "int" | "text" | "list";
  default: string;
  choices?: string[];
  domain: string;
}

export interface Example extends Omit<Work, "language"> {
  name: string;
}

export type Catalog = [Language, ...Language[]];

export async function loadCatalog(): Promise<Catalog> {
  return (await (await load("catalog.json")).json()) as Catalog;
}

export function workOf(language: Language, example: Example): Work {
  return {
    language: language.name,
    text: example.text,
    options: example.options,
    arguments: example.arguments,
    input: example.input,
  };
}

/** Turns a dialect into its language and options, as the host does. */
export function programOf(language: Language, work: Work): Program {
  const options = Object.fromEntries(
    language.options.map((option) => [option.name, work.options[option.name] ?? option.default]),
  );
  return { language: language.base, name: `main.${language.extension}`, text: work.text, options };
}
