// The gutter: line numbers, and the breakpoints beside them. A click on either sets one.
import { type EditorState, type Extension, RangeSet, StateEffect, StateField, type Text } from "@codemirror/state";
import { type BlockInfo, type EditorView, gutter, GutterMarker, lineNumbers } from "@codemirror/view";
import { element } from "../dom";

/** Replaces the breakpoints with those on these lines. */
export const setBreakpoints = StateEffect.define<number[]>();

class Dot extends GutterMarker {
  override toDOM(): Node {
    return element("span", { className: "breakpoint" });
  }
}

const dot = new Dot();

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(dots, transaction) {
    const text = transaction.newDoc;
    const effect = transaction.effects.findLast((effect) => effect.is(setBreakpoints));
    if (!effect && !transaction.docChanged) {
      return dots;
    }
    // After an edit a dot may stand inside a line, where the gutter would not show it.
    const lines = effect?.value ?? linesOf(dots.map(transaction.changes), text);
    return RangeSet.of(
      lines.map((line) => dot.range(text.line(line).from)),
      true,
    );
  },
});

function linesOf(dots: RangeSet<GutterMarker>, text: Text): number[] {
  const lines = new Set<number>();
  for (const cursor = dots.iter(); cursor.value; cursor.next()) {
    lines.add(text.lineAt(cursor.from).number);
  }
  return [...lines];
}

export function breakpointsOf(state: EditorState): number[] {
  return linesOf(state.field(field), state.doc);
}

export function toggleBreakpoint(view: EditorView, position: number): boolean {
  const line = view.state.doc.lineAt(position).number;
  const lines = breakpointsOf(view.state);
  view.dispatch({
    effects: setBreakpoints.of(lines.includes(line) ? lines.filter((other) => other !== line) : [...lines, line]),
  });
  return true;
}

const domEventHandlers = { mousedown: (view: EditorView, line: BlockInfo) => toggleBreakpoint(view, line.from) };

export const breakpoints: Extension = [
  field,
  gutter({ class: "breakpoint-gutter", markers: (view) => view.state.field(field), renderEmptyElements: true, domEventHandlers }),
  lineNumbers({ domEventHandlers }),
];
