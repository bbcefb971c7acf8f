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

function showMachines(point, makespan) {
  const headings = ["machine", "busy", ...(point.setups ? ["set-ups"] : []), "of makespan"];
  const queues = machineView.names.map(() => []);
  point.machine.forEach((machine, op) => queues[machine].push(op));
  fillTable("machines", headings, queues.map((queue, machine) => {
    const total = (times) => queue.reduce((sum, op) => sum + BigInt(times[op]), 0n);
    const busy = total(point.duration);
    const setups = point.setups ? [exactTime(total(point.setups))] : [];
    const share = Number(busy) / makespan;
    return [machineView.names[machine], exactTime(busy), ...setups, `${(100 * share).toFixed(1)}%`, bar(0, share, "#9db7d5")];
  }));
}

function showLoads(point, view) {
  const { work, setups, open, percent } = heldIn(point, view);
  const times = { work, ...(point.setups && { "set-ups": setups }), open };
  byId(`${view.kind}s`).closest("section").hidden = false;
  fillTable(`${view.kind}s`, [view.kind, ...Object.keys(times), "load"], view.names.map((name, row) => [
    name, ...Object.values(times).map((each) => exactTime(each[row])),
    `${percent[row].toFixed(1)}%`, bar(0, Math.min(percent[row] / 100, 1), "#9db7d5"),
  ]));
}

function showJobs(point, ends, makespan) {
  const byEnd = [...ends.keys()].sort((a, b) => Number(ends[a] - ends[b]));
  const headings = ["job", ...Object.keys(data.orders), "done at", "flow time", ...(data.due ? ["due", "late by"] : [])];
  function againstDue(job) {
    if (dueOf(job) === null) return data.due ? ["", ""] : [];
    const late = ends[job] - BigInt(dueOf(job));
    return [instant(dueOf(job)), late > 0 ? element("span", [exactTime(late)], "loss") : ""];
  }
  fillTable("jobs", headings, byEnd.map((job) => {
    const start = point.starts.slice(data.first[job], data.first[job + 1]).reduce((a, b) => Math.min(a, b));
    return [
      data.jobs[job], ...Object.values(data.orders).map((cells) => cells[job] ?? ""),
      instant(ends[job]), exactTime(ends[job] - BigInt(data.release[job])), ...againstDue(job),
      bar(start / makespan, Number(ends[job]) / makespan, colour(job)),
    ];
  }));
}

function showTables(point) {
  const ends = completions(point);
  const makespan = Number(latest(ends)) || 1;
  showMachines(point, makespan);
  showJobs(point, ends, makespan);
  for (const view of resourceViews) showLoads(point, view);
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

const keys = {
  setup: data.points[0].setups,
  late: data.due,
  closed: data.views.some((view) => view.closed.length),
  paused: data.points.some((point) => Object.keys(point.pauses).length),
  now: data.now,
};
for (const [name, shown] of Object.entries(keys)) byId(`${name}-key`).hidden = !shown;
choose(data.chosen);
