// Which times and rows the chart shows, and where. Times are in ticks, and places in pixels.
const HEADING_HEIGHT = 26;
// One time axis serves all points, so that they can be compared by eye.
const horizon = Number(largest(data.points.map(makespanOf))) || 1;
// A pane is a view with the rows that are shown, and their bookings.
const chart = { from: 0, to: horizon, width: 0, height: 0, rowHeight: 0, panes: [], hovered: null, drag: null };

const xOf = (ticks) => ((Number(ticks) - chart.from) / (chart.to - chart.from)) * chart.width;
const ticksAt = (x) => chart.from + (x / chart.width) * (chart.to - chart.from);

function showTimes(from, to) {
  const length = Math.min(Math.max(to - from, horizon * 1e-6, 1), horizon);
  chart.from = Math.max(0, Math.min(from, horizon - length));
  chart.to = chart.from + length;
}

// After weeks of replans, the past would crowd out the plan.
const showFromNow = () => showTimes(now < horizon ? Math.max(0, now - (horizon - now) / 6) : 0, horizon);

// Its due date is taken in too, unless that would leave little room for the work.
function showTimesOf(job) {
  const work = [startOf(selected.point, job), Number(completionOf(selected.point, job))];
  const length = work[1] - work[0] || horizon / 10;
  const due = Number(dueOf(job) ?? work[1]);
  const times = due > work[0] - length && due < work[1] + length ? [...work, due] : work;
  showTimes(Math.min(...times) - length / 12, Math.max(...times) + length / 12);
}

function zoom(factor) {
  const [middle, half] = [(chart.from + chart.to) / 2, (chart.to - chart.from) / 2 / factor];
  showTimes(middle - half, middle + half);
}

function pan(share) {
  const shift = share * (chart.to - chart.from);
  showTimes(chart.from + shift, chart.to + shift);
}

function paneOf(view) {
  const bookings = bookingsOf(selected.point, view);
  if (selected.job === null || !byId("own-rows").checked) return { view, rows: [...view.names.keys()], bookings };
  // In the order of its route, so that the job runs from the top left to the bottom right.
  const own = bookings.filter(({ op }) => jobOf[op] === selected.job).sort((a, b) => a.begin - b.begin);
  const rows = new Set(own.map(({ row }) => row));
  return { view, rows: [...rows], bookings: bookings.filter(({ row }) => rows.has(row)) };
}

const rowHeightFor = (count) => Math.min(36, Math.max(16, Math.floor(440 / count)), 8000 / count);
const rowCount = data.views.reduce((sum, { names }) => sum + names.length, 0);
// In a narrow window, the explanation stands below the chart and needs room too.
const allRowsFit = () =>
  rowCount * rowHeightFor(rowCount) + data.views.length * HEADING_HEIGHT < innerHeight - (innerWidth > 960 ? 130 : 450);

function layOutRows() {
  chart.panes = data.views.map(paneOf).filter(({ rows }) => rows.length);
  chart.rowHeight = rowHeightFor(chart.panes.reduce((sum, { rows }) => sum + rows.length, 0));
  chart.height = 0;
  for (const pane of chart.panes) {
    pane.top = chart.height + (pane.view === machineView ? 0 : HEADING_HEIGHT);
    pane.topOf = new Map(pane.rows.map((row, at) => [row, pane.top + at * chart.rowHeight]));
    pane.bottom = chart.height = pane.top + pane.rows.length * chart.rowHeight;
  }
  showRowLabels();
}
