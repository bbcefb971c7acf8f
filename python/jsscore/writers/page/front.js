// The front as a scatter plot.
// The side whose objective counts changed operations, or -1. It runs across, as a price does.
const changesSide = data.objectives.findIndex(({ name }) => name === "changed_operations");
const acrossSide = Math.max(changesSide, 0);
const pointsLeftToRight = acrossSide ? data.points.toReversed() : data.points;

function addToFront(tag, attributes, text = "", parent = byId("front")) {
  const made = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return parent.appendChild(made);
}

// An axis between two pixels: where a point's values lie on it, its [pixel, label] marks, and its title.
function frontAxis(side, from, to, count) {
  const { label, measure } = data.objectives[side];
  const ends = [data.front[0][side], data.front.at(-1)[side]];
  const range = Math.abs(ends[0] - ends[1]) || ends[0] || 1;
  const [low, high] = [Math.min(...ends) - 0.07 * range, Math.max(...ends) + 0.07 * range];
  const pixel = (value) => from + ((value - low) / (high - low)) * (to - from);
  const [unit, size] = measure === "time" ? unitFor(Math.min(high, 10 * range)) : [null, 1];
  const ticks = axisTicks(low / size, high / size, count).filter((tick) => measure !== "count" || Number.isInteger(tick));
  return {
    at: (values) => pixel(values[side]),
    marks: ticks.map((tick) => [pixel(tick * size), tick]),
    title: unit ? `${label} (${unit}s)` : label,
  };
}

function drawFront() {
  const svg = byId("front");
  svg.replaceChildren();
  svg.toggleAttribute("hidden", data.front.length === 1);
  if (data.front.length === 1) return;
  const height = 190;
  svg.style.height = `${height}px`;
  const [left, right, top, bottom] = [66, svg.clientWidth - 10, 12, height - 36];
  const x = frontAxis(acrossSide, left, right, Math.floor((right - left) / 60));
  const y = frontAxis(1 - acrossSide, bottom, top, 6);
  for (const [at, label] of x.marks) {
    addToFront("line", { class: "grid", x1: at, x2: at, y1: top, y2: bottom });
    addToFront("text", { x: at, y: bottom + 15, "text-anchor": "middle" }, label);
  }
  for (const [at, label] of y.marks) {
    addToFront("line", { class: "grid", x1: left, x2: right, y1: at, y2: at });
    addToFront("text", { x: left - 6, y: at + 4, "text-anchor": "end" }, label);
  }
  addToFront("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, x.title);
  addToFront("text", { transform: `translate(11 ${height / 2}) rotate(-90)`, "text-anchor": "middle" }, y.title);
  const places = data.front.map((values) => [x.at(values), y.at(values)]);
  const stairs = acrossSide ? places.toReversed() : places;
  addToFront("path", { class: "steps", d: `M${stairs[0]}${stairs.map(([a, b]) => `H${a}V${b}`).join("")}` });
  drawFrontPoints(places, right);
}

function drawFrontPoints(places, right) {
  const onPage = new Set(data.points.map(({ number }) => number - 1));
  for (const [cx, cy] of places.filter((_, at) => !onPage.has(at))) addToFront("circle", { class: "left-out", cx, cy, r: 2.5 });
  for (const point of data.points) {
    const [cx, cy] = places[point.number - 1];
    const look = point === selected.point ? "point selected" : "point";
    const circle = addToFront("circle", { class: look, cx, cy, r: data.points.length > 40 ? 3.5 : 5 });
    addToFront("title", {}, `Point ${point.number}: ${point.texts.join(", ")}`, circle);
    circle.addEventListener("click", () => selectPoint(point));
  }
  // Above and to the right of a point, the plot is empty.
  const [x, y] = places[data.chosen - 1];
  addToFront("text", { id: "chosen-label", x: Math.min(x + 10, right - 40), y: y - 10 }, "chosen");
}
