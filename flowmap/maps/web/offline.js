// Runs when a slider or the pointer moves. `offline.py` gives the names that it uses.
const frame = frames[Math.round(T.value)][Math.round(D.value)];
const stretch = grid.logarithmic ? Math.log : (value) => value;

let pointer = [cb_obj.x, cb_obj.y];
if (cb_obj === T || cb_obj === D) {
  regions.data = frame.regions;
  names.data = frame.names;
  outside.data = frame.outside;
  plot.title.text = frame.title;
  legend.text = frame.key;
  pointer = [chosen.data.x[0], chosen.data.y[0]];
}
if (!pointer.every(Number.isFinite)) return;

const cell = [];
const place = [];
for (const axis of [0, 1]) {
  const [low, high, count] = [stretch(grid.low[axis]), stretch(grid.high[axis]), grid.size[axis]];
  cell[axis] = Math.min(Math.max(Math.floor(((stretch(pointer[axis]) - low) / (high - low)) * count), 0), count - 1);
  const centre = low + ((cell[axis] + 0.5) / count) * (high - low);
  place[axis] = grid.logarithmic ? Math.exp(centre) : centre;
}
chosen.data = { x: [place[0]], y: [place[1]] };

const index = cell[1] * grid.size[0] + cell[0];

const where = grid.names.map((name, axis) => `${name} = ${+place[axis].toPrecision(5)} ${grid.units[axis]}`.trim());
const nameOf = (codes) => regimes[codes[index]] ?? "Invalid";
const hasOwnFlux = frame.q !== undefined && Number.isFinite(frame.q[index]);
const regime = nameOf(hasOwnFlux ? frame.codes_at_q : frame.codes);
let text = `${where.join(", ")}: <b>${regime}</b>`;
if (frame.h !== undefined) {
  const h = frame.h[index];
  text += Number.isFinite(h) ? `, h = ${h.toFixed(0)} W/m²K` : ", h has no value";
  text += Number.isFinite(h) && !frame.inside[index] ? " (out of the model's range)" : "";
}
if (hasOwnFlux) {
  text += `, both at q = ${+(frame.q[index] / 1000).toPrecision(3)} kW/m²`;
  text += regime === nameOf(frame.codes) ? "" : `. At the map's own q it is ${nameOf(frame.codes).toLowerCase()}`;
}
readout.text = text;
