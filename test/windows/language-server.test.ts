import { expect, test } from "vitest";
import type { Hover, MarkupContent } from "vscode-languageserver";
import { editorOn, readyAt } from "../support/editor";
import { csv, MEASURE_LINE, rows, spec, SPEC } from "../support/study";

test("a spec with CRLF gets its warning and its hover, and the warning clears as rows come", async () => {
  const text = spec({ results: "out\\*.csv" }).replaceAll("\n", "\r\n");
  const editor = await editorOn({ [SPEC]: text, "out/1.csv": csv(120) });
  await editor.open(text);
  await editor.sees(readyAt(120));
  const position = { line: MEASURE_LINE - 1, character: 2 };
  expect(editor.diagnostics()).toMatchObject([{ code: "too-few-replicates", range: { start: position } }]);
  const hover = await editor.connection.sendRequest<Hover>("textDocument/hover", {
    textDocument: { uri: editor.uri(SPEC) },
    position,
  });
  expect((hover.contents as MarkupContent).value).toMatch(/R⁺ is 209 usable[^]*\| short/);

  editor.append("out/1.csv", rows(80, 121));
  await editor.sees(readyAt(200));
  editor.write("out/2.csv", csv(400, 201));
  await editor.sees(readyAt(600));
  expect(editor.diagnostics()).toEqual([]);
});
