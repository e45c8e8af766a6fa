// Each CPU's registers, and a chart of its load.
import { byId, element, keepChildren, setLamp } from "./common.js";

const SAMPLES = 121;
const COLOURS = ["#2f6fdb", "#e0822d", "#1fa463", "#b04fd1", "#d64545", "#1aa3b8"];
const REGISTER_SETS = {
  general: "General",
  control: "Control",
  access: "Access",
  floating: "Floating-point",
};

const loads = new Map();

const colourOf = (cpu) => COLOURS[cpu.address % COLOURS.length];

export function trackLoad(machine) {
  for (const cpu of machine ? machine.cpus : []) {
    loads.set(cpu.address, [...(loads.get(cpu.address) || []), cpu.busy].slice(-SAMPLES));
  }
}

function curve(cpu) {
  const samples = loads.get(cpu.address) || [];
  const points = samples.map((busy, at) => [SAMPLES - samples.length + at, 98 - busy * 0.96]);
  const line = document.createElementNS(byId("chart").namespaceURI, "polyline");
  line.setAttribute("points", points.join(" "));
  line.setAttribute("stroke", colourOf(cpu));
  return line;
}

function buildCard(cpu) {
  const name = element("span", {}, cpu.name);
  name.style.color = colourOf(cpu);
  const sets = Object.values(REGISTER_SETS).map((title) =>
    element("div", {}, element("div", { className: "note" }, title), element("pre")));
  return element("div", { className: "card" },
    element("h2", {}, name, element("span"), element("span", { className: "mono note" })),
    element("div", { className: "register-sets" }, ...sets));
}

function registerTable(values) {
  const perRow = values[0].length > 8 ? 2 : 4;
  const cell = (value, r) =>
    `${r.toString(16).toUpperCase()} ${value}${(r + 1) % perRow ? "   " : "\n"}`;
  return values.map(cell).join("");
}

// Text that stays the same is left alone, so that it can be selected.
function setText(node, text) {
  if (node.textContent !== text) {
    node.textContent = text;
  }
}

function fillCard(card, cpu) {
  const [, lamp, psw] = card.querySelector("h2").children;
  setLamp(lamp, cpu.state);
  setText(psw, `PSW ${cpu.psw}`);
  const tables = card.querySelectorAll("pre");
  Object.keys(REGISTER_SETS).forEach((set, at) => setText(tables[at], registerTable(cpu[set])));
}

export function showCpus({ cpus }) {
  byId("curves").replaceChildren(...cpus.map(curve));
  const cards = byId("cpu-cards");
  keepChildren(cards, cpus, (cpu) => cpu.address, buildCard);
  cpus.forEach((cpu, at) => fillCard(cards.children[at], cpu));
}
