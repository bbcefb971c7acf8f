// The utilisation of machines, workers and tools.
function showLoads(point) {
  data.views.forEach(({ kind, names }, view) => {
    const { work, setups, open, percent } = point.loads[view];
    const times = { work, ...(point.setups && { "set-ups": setups }), open };
    byId(`${kind}s`).closest("section").hidden = false;
    fillTable(`${kind}s`, [kind, ...Object.keys(times), "load", ""], names.map((name, row) => tableRow("td", [
      name, ...Object.values(times).map((each) => hoursText(each[row])),
      `${percent[row].toFixed(1)}%`, bar(0, Math.min(percent[row] / 100, 1)),
    ])));
  });
}
