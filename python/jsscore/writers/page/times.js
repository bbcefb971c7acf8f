// Times as exact numbers, and as dates where the shop has an origin and a unit.
function exact(ticks, scale) {
  const decimals = String(scale).length - 1;
  if (decimals === 0) return String(ticks);
  const digits = String(ticks).replace("-", "").padStart(decimals + 1, "0");
  const text = `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`.replace(/\.?0*$/, "");
  return (ticks < 0 ? "-" : "") + text;
}

const exactTime = (ticks) => exact(ticks, data.scale);
const exactCost = (ticks) => exact(ticks, data.costScale);

function axisTicks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: count + 1 }, (_, i) => Number(((first + i) * step).toPrecision(14)))
    .filter((value) => value <= high);
}

const secondsAt = (value) => data.clock.origin + value * data.clock.unit;

function dateText(ticks) {
  const text = new Date(1000 * Math.round(secondsAt(time(ticks)))).toISOString();
  return text.slice(0, 19).replace("T", " ").replace(/:00$/, "");
}

const instant = (ticks) => (data.clock ? dateText(ticks) : exactTime(ticks));

// The [time, label] of each mark on the time axis.
function timeTicks(low, high, count) {
  if (!data.clock) return axisTicks(low, high, count).map((value) => [value, value]);
  const [hour, day] = [3600, 86400];
  const rough = (secondsAt(high) - secondsAt(low)) / count;
  const steps = [60, 300, 900, hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 7 * day];
  const step = steps.find((each) => each >= rough) ?? 7 * day * Math.ceil(rough / (7 * day));
  const monday = 4 * day;
  const first = Math.ceil((secondsAt(low) - monday) / step) * step + monday;
  return Array.from({ length: count + 1 }, (_, i) => first + i * step)
    .filter((seconds) => seconds <= secondsAt(high))
    .map((seconds) => {
      const text = new Date(1000 * seconds).toUTCString();
      const label = `${text.slice(0, 3)} ${Number(text.slice(5, 7))} ${text.slice(8, 11)}`;
      return [(seconds - data.clock.origin) / data.clock.unit, step < day ? `${label} ${text.slice(17, 22)}` : label];
    });
}
