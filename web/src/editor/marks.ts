// What is drawn over the text: its colours, and the instruction at which the debugger stands.
import { type Extension, StateEffect, type StateEffectType, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Place, Span, Token } from "../protocol";

export const setTokens = StateEffect.define<Token[]>();
export const setCurrent = StateEffect.define<Span | null>();

/** Keeps the decorations of the last such effect, and moves them along with each edit until the next one. */
function decorations<Value>(type: StateEffectType<Value>, draw: (value: Value, text: Text) => DecorationSet): Extension {
  return StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(drawn, transaction) {
      const effect = transaction.effects.findLast((effect): effect is StateEffect<Value> => effect.is(type));
      return effect ? draw(effect.value, transaction.newDoc) : drawn.map(transaction.changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  });
}

function drawTokens(tokens: Token[]): DecorationSet {
  const marks: Record<string, Decoration> = {};
  const markOf = (name: string): Decoration => (marks[name] ??= Decoration.mark({ class: `token-${name}`, inclusiveEnd: true }));
  return Decoration.set(
    tokens.filter(({ from, to }) => from < to).map((token) => markOf(token.class).range(token.from, token.to)),
  );
}

function drawCurrent(span: Span | null, text: Text): DecorationSet {
  if (!span) {
    return Decoration.none;
  }
  const line = Decoration.line({ class: "current-line" }).range(text.lineAt(span.from).from);
  const instruction = span.from < span.to ? [Decoration.mark({ class: "current-instruction" }).range(span.from, span.to)] : [];
  return Decoration.set([line, ...instruction], true);
}

export const marks: Extension = [decorations(setTokens, drawTokens), decorations(setCurrent, drawCurrent)];

/** Returns the span of some code points from a place on, as far as its line goes. */
export function spanAt(text: Text, place: Place, length: number): Span {
  const line = text.line(Math.min(place.line, text.lines));
  const advance = (index: number, count: number): number => {
    for (; count > 0 && index < line.length; count--) {
      index += (line.text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
    }
    return index;
  };
  const start = advance(0, place.column - 1);
  return { from: line.from + start, to: line.from + advance(start, length) };
}
