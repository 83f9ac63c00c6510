// A searchable table of the last answer. It holds one page, so its cost does not grow with the model.
import { formatNumber } from "../../format";
import type { Query } from "../../worker/listing";
import { byId, create } from "../dom";
import type { Session } from "../session";

const PAGE = 10;
/** A longer table starts with its zeros hidden. */
const MOST_WITH_ZEROS = 2 * PAGE;
/** Three columns of these fit a phone. The solution file has every digit. */
const DIGITS = 9;

function cell(tag: "th" | "td", content: string | number, isNumber = typeof content === "number"): HTMLElement {
  const element = create(tag, typeof content === "number" ? formatNumber(content, DIGITS) : content);
  element.classList.toggle("number", isNumber);
  return element;
}

/** The result starts the table afresh, for a model with so many of its kind, and says whether it has anything to list. */
export function createListing(session: Session, of: Query["of"]): (count: number) => Promise<boolean> {
  const holder = byId(of);
  holder.append(byId<HTMLTemplateElement>("listing").content.cloneNode(true));
  const [search, hideZeros] = holder.querySelectorAll("input");
  const [previous, next] = holder.querySelectorAll("button");
  const [table, head, body, range] = holder.querySelectorAll<HTMLElement>("table, thead tr, tbody, output");
  search.placeholder = search.ariaLabel = `Search ${of}`;
  table.ariaLabel = `The ${of}`;
  previous.ariaLabel = `Previous ${of}`;
  next.ariaLabel = `Next ${of}`;
  let first = 0;

  async function show(from: number): Promise<boolean> {
    const query = { of, search: search.value, hideZeros: hideZeros.checked, from, count: PAGE };
    const { headings, rows, matches, total, hasNumbers } = await session.call("list", query);
    first = from;
    head.replaceChildren(...headings.map((text, k) => cell("th", text, hasNumbers && k > 0)));
    body.replaceChildren(...rows.map((row) => create("tr", ...row.map((content) => cell("td", content)))));
    const [start, end, all] = [from + 1, from + rows.length, matches].map((count) => formatNumber(count));
    range.textContent = matches > 0 ? `${start}–${end} of ${all}` : "None";
    // A button that is disabled while it has the focus would leave the keyboard nowhere.
    previous.ariaDisabled = `${from === 0}`;
    next.ariaDisabled = `${from + PAGE >= matches}`;
    previous.hidden = next.hidden = matches <= PAGE;
    (hideZeros.parentElement as HTMLElement).hidden = !hasNumbers;
    holder.classList.toggle("paged", total > PAGE);
    holder.hidden = total === 0;
    return total > 0;
  }

  search.oninput = hideZeros.onchange = () => show(0);
  previous.onclick = () => previous.ariaDisabled === "false" && show(first - PAGE);
  next.onclick = () => next.ariaDisabled === "false" && show(first + PAGE);
  return (count) => {
    search.value = "";
    hideZeros.checked = count > MOST_WITH_ZEROS;
    return show(0);
  };
}
