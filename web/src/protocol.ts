// What the page and the worker say to each other. web/internal/worker defines the requests and their results.

export interface Program {
  language: string;
  name: string;
  text: string;
  options: Record<string, string>;
}

/** Zero is no limit, except on memory. */
export interface Limits {
  timeoutMs: number;
  steps: number;
  output: number;
  memory: number;
}

export interface Launch {
  program: Program;
  arguments: string;
  input: string;
  limits: Limits;
}

/** Both numbers start at 1, and a column counts code points. */
export interface Place {
  line: number;
  column: number;
}

/** A piece of the editor's text, by the indexes of a string. */
export interface Span {
  from: number;
  to: number;
}

export interface Diagnostic {
  severity: "error" | "warning" | "note";
  place?: Place;
  message: string;
  hint?: string;
}

export interface Failure {
  kind: "error" | "limit" | "exit" | "stopped";
  code?: number;
  diagnostics: Diagnostic[];
}

export interface Token extends Span {
  class: string;
}

export interface Problem extends Span {
  severity: Diagnostic["severity"];
  message: string;
  hint?: string;
  notes?: string[];
}

export interface Hover extends Span {
  signature: string;
  help: string;
  expansion: string;
}

export interface Completion extends Span {
  symbols: { name: string; class: string; signature: string; help: string }[];
}

export interface Ran {
  steps: number;
  compileMs: number;
  runMs: number;
  memory: number;
  notes: Diagnostic[];
}

export type Move = "step" | "next" | "finish" | "continue" | "back" | "reverse";

export interface Pause {
  reason: "interrupted" | "ended" | "breakpoint" | "arrived";
  steps: number;
  place?: Place;
  length: number;
  origin: Diagnostic[];
  calls: Place[];
  hasEarlierCalls: boolean;
  views: View[];
  notes: Diagnostic[];
}

export interface View {
  shape: "names" | "tape" | "stack" | "cells";
  title: string;
  slots: Slot[];
  omitted: number;
}

export interface Slot {
  label: string;
  value: string;
  hasChanged?: boolean;
  isCurrent?: boolean;
}

/** What each method takes beside its limits, and what it gives. */
export interface Methods {
  tokens: { takes: { program: Program }; gives: Token[] };
  check: { takes: { program: Program }; gives: Problem[] };
  hover: { takes: { program: Program; offset: number }; gives: Hover };
  complete: { takes: { program: Program; offset: number }; gives: Completion };
  expand: { takes: { program: Program }; gives: { text: string; omitted: number } };
  run: { takes: Launch; gives: Ran };
  debug: { takes: Launch; gives: Pause };
  break: { takes: { lines: number[] }; gives: { lines: number[] } };
  move: { takes: { move: Move; count: number; elapsedMs: number }; gives: Pause };
}

export interface Reply<Result> {
  result?: Result;
  failure?: Failure;
}

/** When to end the worker from outside, and what to say then. */
export interface Bounds {
  memoryBytes: number;
  memoryFailure: Failure;
  timeFailure: Failure;
}

/** The worker gets its compiled module first, and then one request at a time, as JSON. */
export type ToWorker = WebAssembly.Module | string;

export type FromWorker =
  | { type: "ready" }
  | { type: "started"; timeFailure: Failure }
  | { type: "output"; bytes: Uint8Array<ArrayBuffer> }
  | { type: "stderr"; bytes: Uint8Array<ArrayBuffer> }
  | { type: "reply"; json: string }
  | { type: "died"; failure: Failure };

export function failure(message: string, hint?: string): Failure {
  return { kind: "error", diagnostics: [{ severity: "error", message, hint }] };
}
