// The forms of the Options and Limits tabs.
import type { Language, Option } from "./catalog";
import { byId, element } from "./dom";
import type { Limits } from "./protocol";

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

function field(id: string, label: Node | string, help: string, control: Control): HTMLElement {
  control.id = id;
  control.setAttribute("aria-describedby", `${id}-help`);
  return element(
    "div",
    { className: "field" },
    element("label", { htmlFor: id }, label),
    element("p", { id: `${id}-help` }, help),
    control,
  );
}

/** Draws a language's options from its descriptor. The language itself checks their values. */
export function drawOptions(
  language: Language,
  values: Record<string, string>,
  onChange: (values: Record<string, string>) => void,
): void {
  const controls = language.options.map((option) => ({
    option,
    control: controlOf(option, values[option.name] ?? option.default),
  }));
  const form = byId("options");
  form.replaceChildren(
    ...controls.map(({ option, control }) =>
      field(`option-${option.name}`, element("code", {}, option.name), helpOf(option), control),
    ),
  );
  form.oninput = () => {
    const changed = controls.filter(({ option, control }) => valueOf(option, control) !== option.default);
    onChange(Object.fromEntries(changed.map(({ option, control }) => [option.name, valueOf(option, control)])));
  };
}

function helpOf({ type, help, choices, domain }: Option): string {
  return type === "list" ? `${help}; one on each line` : type === "int" && !choices ? `${help} (${domain})` : help;
}

function controlOf({ type, choices, default: placeholder }: Option, value: string): Control {
  if (type === "bool") {
    return element("input", { type: "checkbox", checked: value === "true" });
  }
  if (type === "list") {
    return element("textarea", { value, rows: Math.min(Math.max(value.split("\n").length, 2), 8), spellcheck: false });
  }
  if (!choices) {
    return element("input", { type: "text", value, placeholder, spellcheck: false });
  }
  // A link may hold a value that is no choice. It is shown, so that it can be put right.
  return element(
    "select",
    {},
    ...[...new Set([...choices, value])].map((choice) => element("option", { selected: choice === value }, choice)),
  );
}

function valueOf(option: Option, control: Control): string {
  if (option.type === "bool") {
    return String((control as HTMLInputElement).checked);
  }
  return option.type === "int" ? control.value.trim() || option.default : control.value;
}

/** Draws the limits, and returns a function that reads them. They belong to the visitor, so no link carries them. */
export function drawLimits(): () => Limits {
  const draw = (label: string, help: string, initial: string, choices: Record<string, number>): (() => number) => {
    const options = Object.entries(choices).map(([text, value]) =>
      element("option", { value: String(value), selected: text === initial }, text),
    );
    const select = element("select", {}, ...options);
    byId("limits").append(field(`limit-${label.toLowerCase()}`, label, help, select));
    return () => Number(select.value);
  };
  const time = draw("Time", "for a run, or for one move of the debugger", "1 min", {
    "1 s": 1000,
    "10 s": 10_000,
    "1 min": 60_000,
    "10 min": 600_000,
    off: 0,
  });
  const steps = draw("Steps", "loop turns and calls", "off", { "1,000": 1e3, "1 million": 1e6, "1 billion": 1e9, off: 0 });
  // The page keeps all output for Download, so that limit cannot be lifted.
  const output = draw("Output", "what the program writes", "16 MiB", {
    "64 KiB": 64 << 10,
    "1 MiB": 1 << 20,
    "16 MiB": 16 << 20,
    "128 MiB": 128 << 20,
  });
  const memory = draw("Memory", "its cells, stacks and values", "256 MiB", {
    "16 MiB": 16 << 20,
    "256 MiB": 256 << 20,
    "1 GiB": 1 << 30,
  });
  return () => ({ timeoutMs: time(), steps: steps(), output: output(), memory: memory() });
}
