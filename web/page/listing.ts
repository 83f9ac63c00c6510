import type { Query, Size } from "../worker/solving";
import { byId, create } from "./dom";
import { formatNumber } from "./format";
import type { Session } from "./session";

const PAGE = 10;

/** A searchable table of the last result. It holds one page, so its cost does not grow with the model. */
export function createListing(session: Session, of: Query["of"], heading: string): (size: Size) => Promise<boolean> {
  const holder = byId(of);
  holder.append(byId<HTMLTemplateElement>("listing").content.cloneNode(true));
  const [search, hideZeros] = holder.querySelectorAll("input");
  const [previous, next] = holder.querySelectorAll("button");
  const [head, body, range] = holder.querySelectorAll("thead tr, tbody, output");
  search.placeholder = search.ariaLabel = `Search ${of}`;
  let first = 0;

  /** Whether the result has anything to list. */
  async function show(from: number): Promise<boolean> {
    const query = { of, search: search.value, hideZeros: hideZeros.checked, from, count: PAGE };
    const { headings, rows, matches } = await session.call("list", query);
    first = from;
    head.replaceChildren(...[heading, ...headings].map((text) => create("th", text)));
    const cells = rows.map(([name, ...numbers]) => [name, ...numbers.map((value) => formatNumber(value))]);
    body.replaceChildren(...cells.map((row) => create("tr", ...row.map((text) => create("td", text)))));
    const [start, end, all] = [from + 1, from + rows.length, matches].map((count) => formatNumber(count));
    range.textContent = matches > 0 ? `${start}–${end} of ${all}` : "None";
    previous.hidden = next.hidden = matches <= PAGE;
    previous.disabled = from === 0;
    next.disabled = from + PAGE >= matches;
    holder.hidden = headings.length === 0;
    return !holder.hidden;
  }

  search.oninput = hideZeros.onchange = () => show(0);
  previous.onclick = () => show(first - PAGE);
  next.onclick = () => show(first + PAGE);
  return ({ rows, cols }) => {
    search.value = "";
    hideZeros.checked = (of === "variables" ? cols : rows) > 2 * PAGE;
    return show(0);
  };
}
