// Selecting a point and following a job, and the start of the page.
function showSchedule() {
  chart.hovered = null;
  byId("tip").hidden = true;
  showFollowed(selected.point, selected.job);
  layOutRows();
  drawChart();
}

function selectPoint(point) {
  if (!point) return;
  selected.point = point;
  if (selected.job !== null) showTimesOf(selected.job);
  showSummary(point);
  drawFront();
  showTrades(point);
  showOrders();
  showLegend(point);
  showLoads(point);
  showSchedule();
}

// Leaves the chart's times and rows where they are.
function follow(job) {
  selected.job = job;
  markFollowedOrder();
  showSchedule();
}

function followIntoView(job) {
  byId("own-rows").checked ||= !allRowsFit();
  showTimesOf(job);
  follow(job);
  const isTall = byId("schedule").offsetHeight > innerHeight;
  byId("schedule").scrollIntoView({ block: isTall ? "start" : "nearest" });
}

function letGo() {
  const row = byId("orders").querySelector("[aria-current=true] button");
  byId("own-rows").checked = false;
  showFromNow();
  follow(null);
  // The keyboard goes on where it was in the list.
  row?.focus({ preventScroll: true });
}

addEventListener("keydown", (event) => {
  if (event.altKey || event.metaKey || event.ctrlKey) return;
  if (event.key === "Escape" && selected.job !== null) letGo();
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && event.target !== byId("search")) {
    event.preventDefault();
    selectPoint(pointBeside(step));
  }
});
addEventListener("resize", () => {
  drawFront();
  drawChart();
});
byId("let-go").addEventListener("click", letGo);
byId("own-rows").addEventListener("change", showSchedule);
byId("download").addEventListener("click", () => downloadSchedule(selected.point));

// Without due dates, the objectives are the summary, and the chart says more than the list does.
if (!data.due) {
  byId("headline").after(byId("values"));
  byId("figures").after(byId("trades"));
  byId("schedule").after(byId("order-list"));
}
setUpSummary();
setUpTrades();
setUpOrders();
setUpPointer();
showFromNow();
selectPoint(chosenPoint);
