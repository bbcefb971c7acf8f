// The selected point's values, and what it gains and gives up against the others.
const isSpan = (side) => data.unit && data.objectives[side].measure === "time";
const amountText = (side, value) => (isSpan(side) ? spanText(value * data.scale) : rounded(value));

function valueFigure(point, side) {
  const [{ label }, text] = [data.objectives[side], point.texts[side]];
  return isSpan(side) ? figure(label, amountText(side, valuesOf(point)[side]), `${text} ${data.unit.name}s`) : figure(label, text);
}

function trade(point, number) {
  const change = (side) => {
    const [own, theirs] = [valuesOf(point)[side], data.front[number - 1][side]];
    const percent = theirs ? ` (${((100 * Math.abs(own - theirs)) / theirs).toFixed(2)}%)` : "";
    return `${amountText(side, Math.abs(own - theirs))} in ${data.objectives[side].label}${percent}`;
  };
  const gained = number < point.number ? 1 : 0;
  return element("li", [
    `Against point ${number}, it `, element("span", [`gains ${change(gained)}`], "gain"),
    " and ", element("span", [`gives up ${change(1 - gained)}`], "loss"), ".",
  ]);
}

// A row a point, from the fewest changes on, with what each further change buys.
function fillUpheaval() {
  const side = 1 - changesSide;
  const rows = pointsLeftToRight.map((point, at) => {
    const [own, calmer] = [point, pointsLeftToRight[at - 1] ?? point].map(valuesOf);
    const gain = at ? amountText(side, (calmer[side] - own[side]) / (own[changesSide] - calmer[changesSide])) : "";
    const name = textButton([`${point.number}${point === chosenPoint ? " chosen" : ""}`], null);
    const late = data.due ? [lateJobs(point).length] : [];
    const row = tableRow("td", [name, own[changesSide], ...late, amountText(side, own[side]), gain]);
    row.addEventListener("click", () => selectPoint(point));
    return row;
  });
  const headings = ["point", "changed operations", ...(data.due ? [`late ${jobWord}s`] : []), data.objectives[side].label];
  fillTable("upheaval", [...headings, "each further change buys"], rows);
  byId("upheaval").parentElement.hidden = false;
}

const showsUpheaval = changesSide >= 0 && data.front.length > 1;
const pointBeside = (step) => pointsLeftToRight[pointsLeftToRight.indexOf(selected.point) + step];

function showTrades(point) {
  byId("point").textContent = data.front.length > 1 ? `Point ${point.number} of ${data.front.length}` : "The only point";
  byId("mark").textContent = point.mark;
  byId("to-chosen").hidden = point === chosenPoint;
  byId("point-left").disabled = !pointBeside(-1);
  byId("point-right").disabled = !pointBeside(1);
  byId("values").replaceChildren(...data.objectives.map((_, side) => valueFigure(point, side)));
  if (showsUpheaval) {
    const place = pointsLeftToRight.indexOf(point);
    markRow("upheaval", place);
    const [box, row] = [byId("upheaval").parentElement, byId("upheaval").tBodies[0].rows[place]];
    box.scrollTop = row.offsetTop - box.clientHeight / 2;
  } else {
    const neighbours = [point.number - 1, point.number + 1].filter((number) => data.front[number - 1]);
    byId("trades").replaceChildren(...neighbours.map((number) => trade(point, number)));
  }
}

function setUpTrades() {
  if (showsUpheaval) fillUpheaval();
  byId("point-left").parentElement.hidden = data.front.length === 1;
  byId("point-left").addEventListener("click", () => selectPoint(pointBeside(-1)));
  byId("point-right").addEventListener("click", () => selectPoint(pointBeside(1)));
  byId("to-chosen").addEventListener("click", () => selectPoint(chosenPoint));
}
