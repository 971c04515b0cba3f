import { Decoration, type DecorationSet, type EditorView, ViewPlugin } from "@codemirror/view";

const MAX_COLUMNS = 16;

function indents(view: EditorView): DecorationSet {
  const lines = view.viewportLineBlocks.map(({ from }) => {
    const start = view.state.sliceDoc(from, from + MAX_COLUMNS);
    const columns = start.search(/[^ ]|$/) + 2;
    const style = `padding-left: ${columns + 1}ch; text-indent: -${columns}ch`;
    return Decoration.line({ attributes: { style } }).range(from);
  });
  return Decoration.set(lines);
}

/** Keeps the rest of a wrapped line to the right of its start, so that nesting stays visible. */
export const hangingIndent = ViewPlugin.define(
  (view) => ({
    decorations: indents(view),
    update({ docChanged, viewportChanged }) {
      if (docChanged || viewportChanged) this.decorations = indents(view);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);
