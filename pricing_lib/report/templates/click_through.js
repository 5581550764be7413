// Opens a figure's formula in a side panel. click_through.py writes the data.
// Text only ever enters the page as text nodes, so a name cannot become markup.
(() => {
  "use strict";
  const data = JSON.parse(document.getElementById("trace-data").textContent);
  const { shared } = data;
  const LINK = "#figure=";
  const FIRST_LISTED = 12;
  const VERDICTS = {
    agrees: "Agrees",
    differs: "Differs",
    erratum: "Erratum",
    undisclosed: "Cannot be computed",
  };
  const BASES = {
    inputs: "from the inputs",
    fitted: "with a fitted input, so not independent evidence",
    step: "from other printed figures",
  };

  // `about` is an input's source, or a formula: texts, and positions in `named`.
  const figures = data.figures.map(([id, meaning, whose, value, about, named = [], names = [], parts], at) => ({
    at,
    id: id.map((piece) => shared[piece]).join("/"),
    name: [shared[meaning], shared[whose]].filter(Boolean).join(" for "),
    value,
    about: shared[about],
    named,
    names,
    parts: parts ?? named,
    users: [],
    comparisons: [],
  }));
  const byId = new Map(figures.filter((figure) => figure.id).map((figure) => [figure.id, figure]));
  for (const figure of figures) for (const part of figure.parts) figures[part].users.push(figure.at);
  for (const [subject, printed, computed, basis, verdict, note, gap, allowed] of data.comparisons) {
    const row = { printed, computed, basis: shared[basis], verdict: shared[verdict], note: shared[note], gap, allowed };
    for (const at of new Set([subject, printed])) figures[at].comparisons.push(row);
  }

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    for (const child of children.flat()) made.append(child);
    return made;
  }

  const panel = element("dialog", { id: "trace", className: "tex2jax_ignore mathjax_ignore" });
  panel.setAttribute("aria-labelledby", "trace-name");
  document.body.append(panel);
  let trail = [];
  let origin = null;

  function link(figure, ...children) {
    const onclick = (event) => {
      event.preventDefault();
      trail.push(figure);
      show();
    };
    return element("a", { href: figure.id ? LINK + encodeURIComponent(figure.id) : "#", onclick }, ...children);
  }

  function list(heading, className, positions) {
    if (!positions.length) return [];
    const item = (at) => {
      const row = link(figures[at], element("span", {}, figures[at].name), element("span", {}, figures[at].value));
      return element("li", {}, Object.assign(row, { className: "trace-row" }));
    };
    const items = element("ul", { className }, positions.slice(0, FIRST_LISTED).map(item));
    const more = element("button", {}, `Show all ${positions.length.toLocaleString("en-NZ")}`);
    more.onclick = () => {
      for (const at of positions.slice(FIRST_LISTED)) items.append(item(at));
      more.remove();
      items.children[FIRST_LISTED].firstChild.focus();
    };
    return [element("h3", {}, heading), items, ...(positions.length > FIRST_LISTED ? [more] : [])];
  }

  function working(figure) {
    if (typeof figure.about === "string") return [element("h3", {}, "Source"), element("p", {}, figure.about)];
    const formula = (write) => {
      const pieces = figure.about.map((piece) => (typeof piece === "string" ? piece : write(piece)));
      return element("p", { className: "trace-formula" }, "= ", pieces);
    };
    const inWords = formula((at) => link(figures[figure.named[at]], shared[figure.names[at]]));
    const inNumbers = formula((at) => {
      const { value } = figures[figure.named[at]];
      return value.startsWith("−") && figure.about.length > 1 ? `(${value})` : value;
    });
    return [element("h3", {}, "Formula"), inWords, ...(figure.named.length ? [inNumbers] : [])];
  }

  function verdict(figure, row) {
    const mention = (at) => (at === figure.at ? figures[at].value : link(figures[at], figures[at].value));
    const parts = [
      [element("strong", {}, `${VERDICTS[row.verdict]}. `), mention(row.printed), ". ", figures[row.printed].about],
    ];
    if (row.computed !== null) {
      const sizes = `. The difference is ${row.gap}, and rounding allows ${row.allowed}.`;
      parts.push(["Computed as ", mention(row.computed), ` ${BASES[row.basis]}`, sizes]);
    }
    if (row.note || row.verdict === "differs") parts.push([row.note || "No cause is on record."]);
    const paragraphs = parts.map((pieces) => element("p", {}, pieces));
    return element("div", { className: `trace-verdict trace-${row.verdict}` }, paragraphs);
  }

  function reconciliation(figure) {
    if (!data.comparisons.length || !figure.id) return [];
    const rows = figure.comparisons.map((row) => verdict(figure, row));
    if (!rows.length && typeof figure.about === "string") return [];
    const none = element("p", {}, "No printed figure is compared with this one.");
    return [element("h3", {}, "Against the printed disclosure"), ...(rows.length ? rows : [none])];
  }

  function show() {
    const figure = trail.at(-1);
    const heading = element("h2", { id: "trace-name", tabIndex: -1 }, figure.name);
    panel.replaceChildren(
      element(
        "nav",
        {},
        element("button", { onclick: back, disabled: trail.length < 2 }, "Back"),
        element("button", { onclick: close }, "Close"),
      ),
      heading,
      element("p", { className: "trace-value" }, figure.value),
      element("p", { className: "trace-id" }, figure.id),
      ...working(figure),
      ...list("Made from", "trace-parts", figure.parts),
      ...reconciliation(figure),
      ...list("Used by", "trace-users", figure.users),
    );
    if (!panel.open) panel.show();
    panel.scrollTop = 0;
    heading.focus();
  }

  function back() {
    trail.pop();
    show();
  }

  // The page reflows as it makes room for the panel, which would move the figure from under the pointer.
  function keepingInPlace(target, change) {
    const before = target?.getBoundingClientRect().top;
    change();
    if (target) scrollBy({ top: target.getBoundingClientRect().top - before, behavior: "instant" });
  }

  function open(figure, from) {
    origin?.classList.remove("trace-origin");
    origin = from;
    origin?.classList.add("trace-origin");
    trail = [figure];
    keepingInPlace(origin, show);
  }

  function close() {
    keepingInPlace(origin, () => panel.close());
    origin?.classList.remove("trace-origin");
    origin?.focus();
  }

  // A table's last row may add up its columns. Such a total is no figure of the model, and has no id.
  function columnTotal(cell) {
    const above = [...(cell.closest("table").tBodies[0]?.rows ?? [])].map((row) => row.cells[cell.cellIndex]);
    const terms = above.filter((other) => other?.textContent).map((other) => byId.get(other.dataset.figure));
    if (!cell.textContent || !terms.length || terms.includes(undefined)) return undefined;
    const about = [`the sum of the ${terms.length.toLocaleString("en-NZ")} figures above it`];
    const parts = terms.map((term) => term.at);
    const name = "Total of the column";
    return { id: "", name, value: cell.textContent, about, named: [], parts, users: [], comparisons: [] };
  }

  // A table is one stop for the Tab key, and the arrow keys move within it.
  const tabStops = new Map();
  const figureIn = new Map();
  const tableOf = (target) => (target.matches("td, th") ? target.closest("table") : null);
  for (const target of document.querySelectorAll("[data-figure], tfoot td")) {
    const figure = target.dataset.figure ? byId.get(target.dataset.figure) : columnTotal(target);
    if (!figure) continue;
    figureIn.set(target, figure);
    const table = tableOf(target);
    target.classList.add("traced");
    target.setAttribute("aria-haspopup", "dialog");
    target.tabIndex = tabStops.has(table) ? -1 : 0;
    if (!table) target.setAttribute("role", "button");
    else if (!tabStops.has(table)) tabStops.set(table, target);
  }

  function neighbour(cell, key) {
    // Left and right run on to the next row, so that a cell alone in its row and column can be reached.
    const all = [...tableOf(cell).querySelectorAll("td.traced, th.traced")];
    const line = /Up|Down/.test(key) ? all.filter((other) => other.cellIndex === cell.cellIndex) : all;
    return line[line.indexOf(cell) + (/Left|Up/.test(key) ? -1 : 1)];
  }

  document.addEventListener("focusin", ({ target }) => {
    const table = target.matches?.(".traced") && tableOf(target);
    if (!table) return;
    tabStops.get(table).tabIndex = -1;
    tabStops.set(table, target);
    target.tabIndex = 0;
  });
  document.addEventListener("click", (event) => {
    const target = event.target.closest?.(".traced");
    if (target) open(figureIn.get(target), target);
  });
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (key === "Escape" && panel.open) return close();
    if (!target.matches?.(".traced") || event.altKey || event.ctrlKey || event.metaKey) return;
    if (key === "Enter" || key === " ") open(figureIn.get(target), target);
    else if (key.startsWith("Arrow") && tableOf(target)) neighbour(target, key)?.focus();
    else return;
    event.preventDefault();
  });

  function openLinked() {
    const figure = byId.get(new URLSearchParams(location.hash.slice(1)).get("figure"));
    if (figure) open(figure, null);
  }
  addEventListener("hashchange", openLinked);
  openLinked();
})();
