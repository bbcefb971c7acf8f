// The chart's row labels and time axis. They are text beside the canvas, so the axis can stay in view.
function rowLabel(name, height) {
  // A long name loses its middle, since the members of a crew differ only in their ends.
  const letters = [...name];
  const parts = [element("span", [letters.slice(0, -4).join("")], "start"), element("span", [letters.slice(-4).join("")])];
  return Object.assign(element("div", parts, "", { height: `${height}px` }), { title: name });
}

function showRowLabels() {
  const rowsToALabel = Math.ceil(12 / chart.rowHeight);
  byId("row-labels").replaceChildren(...chart.panes.flatMap(({ view, rows }) => {
    const heading = element("div", [`${capitalised(view.kind)}s`], "kind", { height: `${HEADING_HEIGHT}px` });
    const labels = rows.flatMap((row, at) =>
      (at % rowsToALabel ? [] : [rowLabel(view.names[row], Math.min(rowsToALabel, rows.length - at) * chart.rowHeight)]));
    return view === machineView ? labels : [heading, ...labels];
  }));
}

// The instants that get a line through the chart: now, and the followed job's due date.
function flaggedTimes() {
  const due = selected.job === null ? null : dueOf(selected.job);
  return [
    now && { name: "now", ticks: data.now, ink: "ink" },
    due !== null && { name: "due", ticks: due, ink: "late" },
  ].filter(Boolean);
}

// A flag that is out of view points to where it is. Of two in view, the earlier flies to the left.
function flag({ name, ticks, ink }, _, all) {
  const [x, color] = [xOf(ticks), `var(--${ink})`];
  const text = name === "due" ? `due ${instant(ticks)}` : name;
  if (x < 0) return name === "due" ? element("span", [`‹ ${text}`], "beyond", { color, left: 0 }) : "";
  if (x > chart.width) return name === "due" ? element("span", [`${text} ›`], "beyond", { color, right: 0 }) : "";
  const room = 8 * text.length;
  const crowded = all.some((other) => other.name !== name && xOf(other.ticks) >= x && xOf(other.ticks) < x + room);
  if (x > chart.width - room || (crowded && x > room)) {
    return element("span", [text], "leftward", { color, right: `${chart.width - x - 1}px` });
  }
  return element("span", [text], "", { color, left: `${x - 1}px` });
}

const axisMarks = () =>
  timeTicks(time(chart.from), time(chart.to), chart.width).map(([value, label]) => [xOf(value * data.scale), label]);

function showAxis() {
  const hasRoom = ([x, label]) => x + 6.5 * String(label).length < chart.width;
  byId("ticks").replaceChildren(...axisMarks().filter(hasRoom).map(([x, label]) => element("span", [label], "", { left: `${x}px` })));
  byId("flags").replaceChildren(...flaggedTimes().map(flag));
  for (const id of ["ticks", "flags"]) byId(id).style.width = `${chart.width}px`;
}
