// The list of orders, which can be searched and sorted.
const ROWS_AT_ONCE = 300; // a table of many thousands would take seconds to lay out
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

const isDone = (job) => now > 0 && selected.point.completions[job] <= now;

// A column has a value for each job and a way to show it. For a value of null, the cell is blank.
const orderColumns = [
  { heading: jobWord, value: (job) => data.jobs[job], show: (_, job) => textButton([swatch(job), data.jobs[job]], null) },
  ...data.orders.map(({ heading, cells }) => ({
    heading, value: (job) => cells[job], show: String, isText: cells.some((cell) => typeof cell === "string"),
  })),
  data.due && { heading: "due", value: (job) => (dueOf(job) === null ? null : BigInt(dueOf(job))), show: instant },
  { heading: "completion", value: (job) => completionOf(selected.point, job), show: instant },
  data.due && {
    heading: "late by", value: (job) => latenessOf(selected.point, job) || null, startsDescending: true,
    show: (ticks) => element("span", [spanText(ticks)], "loss"),
  },
  {
    heading: "latest start", value: (job) => selected.point.explanation?.latestStarts[job] ?? null, show: instant,
    blank: (job) => (hasBegun(job) ? [element("span", [isDone(job) ? "done" : "begun"], "quiet")] : []),
  },
  !data.due && { heading: "flow time", value: (job) => completionOf(selected.point, job) - BigInt(data.release[job]), show: spanText },
].filter(Boolean);

// Case and accents do not matter to a search.
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const searchTexts = allJobs.map((job) => folded([data.jobs[job], ...data.orders.map(({ cells }) => cells[job])].join("\n")));

const orderList = {
  column: orderColumns.findLast(({ heading }) => heading === (data.due ? "late by" : "completion")),
  descending: Boolean(data.due),
  length: ROWS_AT_ONCE,
  jobs: [],
};

// Empty cells come last in either direction, and ties go by completion, with done orders last.
function sortedJobs(jobs) {
  const values = allJobs.map(orderList.column.value);
  function compare(a, b) {
    if (a === null || b === null) return (a === null) - (b === null);
    const rising = typeof a === "string" || typeof b === "string" ? collator.compare(a, b) : (a > b) - (a < b);
    return orderList.descending ? -rising : rising;
  }
  const { completions } = selected.point;
  return jobs.sort((a, b) => compare(values[a], values[b]) || isDone(a) - isDone(b) || completions[a] - completions[b]);
}

function orderRow(job, makespan) {
  const cells = orderColumns.map(({ heading, value, show, isText, blank = () => [] }) => {
    const cell = element("td", value(job) === null ? blank(job) : [show(value(job), job)], isText ? "text" : "");
    cell.dataset.heading = heading;
    if (isText) cell.title = cell.textContent;
    return cell;
  });
  const span = bar(startOf(selected.point, job) / makespan, Number(completionOf(selected.point, job)) / makespan, colour(job));
  const row = element("tr", [...cells, element("td", [span], "span")]);
  row.addEventListener("click", () => followIntoView(job));
  return row;
}

function showOrders() {
  const words = folded(byId("search").value).split(/\s+/);
  const found = sortedJobs(allJobs.filter((job) => words.every((word) => searchTexts[job].includes(word))));
  const makespan = Number(makespanOf(selected.point)) || 1;
  orderList.jobs = found.slice(0, orderList.length);
  byId("orders").tBodies[0].replaceChildren(...orderList.jobs.map((job) => orderRow(job, makespan)));
  byId("found").textContent = found.length < allJobs.length ? `${found.length} of ${allJobs.length}` : "";
  byId("more").hidden = found.length <= orderList.length;
  byId("more").textContent = `Show more of the ${found.length}`;
  orderColumns.forEach((column, at) => {
    const direction = orderList.descending ? "descending" : "ascending";
    byId("orders").rows[0].cells[at].ariaSort = column === orderList.column ? direction : null;
  });
  markFollowedOrder();
}

const markFollowedOrder = () => markRow("orders", orderList.jobs.indexOf(selected.job));

function showOrdersFromTop() {
  orderList.length = ROWS_AT_ONCE;
  showOrders();
  byId("orders").parentElement.scrollTop = 0;
}

function sortBy(column) {
  orderList.descending = column === orderList.column ? !orderList.descending : Boolean(column.startsDescending);
  orderList.column = column;
  showOrdersFromTop();
}

// Up and down lead from the search field through the list.
function moveInOrders(event) {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!step) return;
  const stops = [byId("search"), ...byId("orders").tBodies[0].querySelectorAll("button")];
  stops[stops.indexOf(event.target) + step]?.focus();
  event.preventDefault();
}

function setUpOrders() {
  byId("orders-title").textContent = `${capitalised(jobWord)}s`;
  const headings = orderColumns.map((column) =>
    element("th", [textButton([column.heading], () => sortBy(column))], column.isText ? "text" : ""));
  byId("orders").append(element("thead", [element("tr", [...headings, element("th", [], "span")])]), element("tbody", []));
  byId("order-list").addEventListener("keydown", moveInOrders);
  byId("search").addEventListener("input", showOrdersFromTop);
  byId("search").addEventListener("keydown", ({ key }) => {
    if (key === "Enter" && orderList.jobs.length) followIntoView(orderList.jobs[0]);
  });
  byId("more").addEventListener("click", () => {
    orderList.length *= 2;
    showOrders();
  });
}
