// The chosen point's figures and tables, and the wiring of the page.
function element(tag, children, className = "") {
  const made = document.createElement(tag);
  made.className = className;
  for (const child of children) made.append(child);
  return made;
}

function bar(from, to, background) {
  const made = element("div", [], "bar");
  Object.assign(made.style, { marginLeft: `${100 * from}%`, width: `${100 * (to - from)}%`, background });
  return made;
}

function fillTable(id, headings, rows) {
  const row = (tag, cells) => element("tr", cells.map((cell) => element(tag, [cell])));
  const body = [row("th", [...headings, ""]), ...rows.map((cells) => row("td", cells))];
  byId(id).replaceChildren(element("tbody", body));
}

function trade(index, other) {
  const change = (side) => {
    const [own, theirs] = [index, other].map((at) => data.points[at].values[side]);
    const percent = theirs ? ` (${((100 * Math.abs(own - theirs)) / theirs).toFixed(2)}%)` : "";
    return `${rounded(Math.abs(own - theirs))} in ${data.objectives[side]}${percent}`;
  };
  const gained = other < index ? 1 : 0;
  return element("li", [
    `Against point ${other + 1}, it `, element("span", [`gains ${change(gained)}`], "gain"),
    " and ", element("span", [`gives up ${change(1 - gained)}`], "loss"), ".",
  ]);
}

function showTables(point) {
  const ends = completions(point);
  const makespan = Number(latest(ends)) || 1;
  fillTable("machines", ["machine", "busy", ...(point.setups ? ["set-ups"] : []), "of makespan"], queuesOf(point).map((queue, machine) => {
    const total = (times) => queue.reduce((sum, op) => sum + BigInt(times[op]), 0n);
    const busy = total(point.duration);
    const setups = point.setups ? [exactTime(total(point.setups))] : [];
    const share = Number(busy) / makespan;
    return [data.machines[machine], exactTime(busy), ...setups, `${(100 * share).toFixed(1)}%`, bar(0, share, "#9db7d5")];
  }));
  const byEnd = [...ends.keys()].sort((a, b) => Number(ends[a] - ends[b]));
  const headings = ["job", ...Object.keys(data.orders), "done at", "flow time", ...(data.due ? ["due", "late by"] : [])];
  fillTable("jobs", headings, byEnd.map((job) => {
    const late = data.due && ends[job] - BigInt(data.due[job]);
    return [
      data.jobs[job], ...Object.values(data.orders).map((cells) => cells[job] ?? ""),
      instant(ends[job]), exactTime(ends[job] - BigInt(data.release[job])),
      ...(data.due ? [instant(data.due[job]), late > 0 ? element("span", [exactTime(late)], "loss") : ""] : []),
      bar(Number(point.starts[data.first[job]]) / makespan, Number(ends[job]) / makespan, colour(job)),
    ];
  }));
}

const circles = drawFront(choose);
const showGantt = makeGantt();
let chosen;

function choose(index) {
  const point = data.points[index];
  if (!point) return;
  chosen = index;
  circles.forEach((circle, at) => circle.classList.toggle("chosen", at === index));
  byId("point").textContent = `Point ${index + 1} of ${data.points.length}`;
  byId("mark").textContent = point.mark;
  byId("values").replaceChildren(...point.texts.map((text, side) =>
    element("div", [element("span", [data.objectives[side] ?? "all done"], "quiet"), element("b", [text])])));
  const neighbours = [index - 1, index + 1].filter((other) => data.points[other]);
  byId("trades").replaceChildren(...neighbours.map((other) => trade(index, other)));
  showGantt(point);
  showTables(point);
}

addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && !event.altKey && !event.metaKey) {
    event.preventDefault();
    choose(chosen + step);
  }
});

byId("download").addEventListener("click", () => {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([scheduleCsv(data.points[chosen])], { type: "text/csv" }));
  link.download = `point-${String(chosen + 1).padStart(3, "0")}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
});

const keys = { setup: data.points[0].setups, late: data.due, closed: data.closed.length, now: data.now };
for (const [name, shown] of Object.entries(keys)) byId(`${name}-key`).hidden = !shown;
choose(data.chosen);
