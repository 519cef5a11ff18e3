import { createHash } from "node:crypto";
import type { Report } from "../document";
import type { DrawnFigure, Figures } from "../figures";
import type { Task } from "../../task/task";
import { sourceOf, tag, type Content, type Markup } from "./markup";
import { folded, note, type Section } from "./section";
import { STYLE } from "./style";
import { tableSections } from "./tables";

/** A figure that is taller than this many millimetres, about a page, starts folded. */
const MAX_OPEN_HEIGHT = 240;

interface Chapter {
  title: string;
  introduction: Content;
  sections: Section[];
}

function figureSection({ topic, caption, svg, height }: DrawnFigure, index: number): Section {
  const label = `Figure ${index + 1}. ${topic}`;
  // The renderer has escaped the figure's text.
  const content = [{ source: svg }, note(caption)];
  return {
    id: `figure-${index + 1}`,
    topic: label,
    content: [tag("figcaption", {}, label), height > MAX_OPEN_HEIGHT ? folded("Show the figure", content) : content],
  };
}

const link = (id: string, text: string): Markup => tag("a", { href: `#${id}` }, text);

function contents(chapters: readonly Chapter[]): Markup {
  const items = chapters.map(({ title, sections }) => {
    const links = sections.map(({ id, topic }) => tag("li", {}, link(id, topic)));
    return tag("li", {}, link(title.toLowerCase(), title), links.length > 0 ? tag("ul", {}, links) : []);
  });
  return tag("nav", { "aria-label": "Contents" }, tag("ul", {}, items));
}

/** Writes one page that needs no other file. Its policy allows its own style sheet and nothing else. */
export function* html({ title, tables, methods, references }: Report, figures: Figures<DrawnFigure>): Task<string> {
  const styleHash = createHash("sha256").update(STYLE).digest("base64");
  const chapters: Chapter[] = [
    { title: "Methods", introduction: [tag("p", {}, methods), references.map(note)], sections: [] },
    { title: "Tables", introduction: [], sections: yield* tableSections(tables) },
  ];
  if (figures.shown.length + figures.omissions.length > 0) {
    const sections = figures.shown.map(figureSection);
    chapters.push({ title: "Figures", introduction: figures.omissions.map(note), sections });
  }
  const body = [
    tag("h1", {}, title),
    contents(chapters),
    ...chapters.flatMap((chapter) => [
      tag("h2", { id: chapter.title.toLowerCase() }, chapter.title),
      chapter.introduction,
      ...chapter.sections.map(({ id, content }) => tag("figure", { id }, content)),
    ]),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-${styleHash}'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
${tag("title", {}, title).source}
<style>${STYLE}</style>
</head>
<body>
<main>
${body.map(sourceOf).join("\n")}
</main>
</body>
</html>
`;
}
