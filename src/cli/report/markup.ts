/** HTML or SVG that is safe to write out. Only the `html` tag makes it, so a user's text can only ever be text. */
export class Markup {
  private constructor(readonly source: string) {}

  /** The literal parts are trusted. Strings put between them are escaped, and numbers are taken for coordinates. */
  static tag(parts: TemplateStringsArray, ...holes: Content[]): Markup {
    return new Markup(parts.reduce((source, part, k) => source + render(holes[k - 1]) + part));
  }
}

export type Content = Markup | string | number | undefined | false | readonly Content[];

export const html = Markup.tag;

function render(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Markup) return content.source;
  if (typeof content === "number") return String(Math.round(content * 100) / 100);
  if (typeof content === "string") return content.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return content.map(render).join("");
}

/** The width of every picture, in its own units. The page scales it to fit. */
export const WIDTH = 880;

export function svg(label: string, height: number, content: Content, width = WIDTH): Markup {
  return html`<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${label}">${content}</svg>`;
}

/** The class that gives a shape the k-th colour of the palette, as `currentColor`. */
export function color(k: number): string {
  return `c${k % 8}`;
}
