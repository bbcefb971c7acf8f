// The small parts of which the page is built.
const byId = (id) => document.getElementById(id);
const capitalised = (word) => word[0].toUpperCase() + word.slice(1);
const counted = (count, word) => `${count} ${word}${count === 1 ? "" : "s"}`;
const hue = (job) => (210 + job * 137.508) % 360;
const colour = (job) => `hsl(${hue(job)} 58% ${job % 2 ? 74 : 64}%)`;
const paleColour = (job) => `hsl(${hue(job)} 45% 90%)`;

function element(tag, children, className = "", style = {}) {
  const made = document.createElement(tag);
  made.className = className;
  Object.assign(made.style, style);
  for (const child of children) made.append(child);
  return made;
}

function textButton(children, onClick, className = "") {
  const made = element("button", children, `plain ${className}`);
  made.addEventListener("click", onClick);
  return made;
}

const jobLink = (job) => textButton([data.jobs[job]], () => followIntoView(job), "link");
const swatch = (job) => element("span", [], "swatch", { background: colour(job) });
const tableRow = (tag, cells) => element("tr", cells.map((cell) => element(tag, [cell])));

// `from` and `to` are shares of the width.
const bar = (from, to, background = "#9db7d5") =>
  element("div", [], "bar", { marginLeft: `${100 * from}%`, width: `${100 * (to - from)}%`, background });

const figure = (name, value, ...remarks) =>
  element("div", [element("dt", [name]), element("dd", [element("b", [value]), element("span", remarks, "quiet")])]);

function fillTable(id, headings, rows) {
  byId(id).replaceChildren(element("thead", [tableRow("th", headings)]), element("tbody", rows));
}

// Of a table's rows, marks the one at this place. -1 marks none.
function markRow(id, place) {
  [...byId(id).tBodies[0].rows].forEach((row, at) => row.setAttribute("aria-current", at === place));
}
