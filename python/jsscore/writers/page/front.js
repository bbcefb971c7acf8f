// The front as a scatter plot. Returns one circle a point.
function drawFront(onChoose) {
  const svg = byId("front");
  // One objective alone has no front to draw.
  svg.parentElement.hidden = data.objectives.length === 1;
  if (svg.parentElement.hidden) return [];
  const [left, right, top, bottom] = [76, 624, 10, 256];

  function add(tag, attributes, text = "", parent = svg) {
    const element = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return parent.appendChild(element);
  }

  function axis(side, from, to) {
    const ends = [data.points[0].values[side], data.points.at(-1).values[side]];
    const margin = 0.06 * (Math.abs(ends[0] - ends[1]) || ends[0] || 1);
    const [low, high] = [Math.min(...ends) - margin, Math.max(...ends) + margin];
    const at = (value) => from + ((value - low) / (high - low)) * (to - from);
    return [at, axisTicks(low, high, 7)];
  }

  const [x, xTicks] = axis(0, left, right);
  const [y, yTicks] = axis(1, bottom, top);
  for (const value of xTicks) {
    add("line", { class: "grid", x1: x(value), x2: x(value), y1: top, y2: bottom });
    add("text", { x: x(value), y: bottom + 16, "text-anchor": "middle" }, value);
  }
  for (const value of yTicks) {
    add("line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) });
    add("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, value);
  }
  add("text", { x: (left + right) / 2, y: 294, "text-anchor": "middle" }, data.objectives[0]);
  add("text", { transform: "translate(12 133) rotate(-90)", "text-anchor": "middle" }, data.objectives[1]);
  const places = data.points.map(({ values }) => [x(values[0]), y(values[1])]);
  add("path", { class: "steps", d: `M${places[0]}${places.map(([a, b]) => `H${a}V${b}`).join("")}` });
  return places.map(([cx, cy], index) => {
    const circle = add("circle", { class: "point", cx, cy, r: places.length > 40 ? 3.5 : 5 });
    add("title", {}, data.points[index].texts.join(", "), circle);
    circle.addEventListener("click", () => onChoose(index));
    return circle;
  });
}
