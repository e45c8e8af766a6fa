// Devices, printouts, modules and storage.
import {
  byId, call, element, followingEnd, keepChildren, onSubmit, perform, run, setLamp,
} from "./common.js";
import { fromHex, toText } from "./ebcdic.js";

const cell = (content, className = "") => element("td", { className }, content);

function mountForm(device) {
  const form = element("form", {},
    element("input", { name: "file", placeholder: "File on the host", required: true }),
    element("button", {}, "Mount"));
  return onSubmit(form, ({ file }) => run(`devinit ${device.name} ${file.value}`));
}

function deckButton(device) {
  const chooser = element("input", { type: "file", hidden: true });
  chooser.addEventListener("change", () => {
    perform(`deck?device=${device.name}`, chooser.files[0]);
    chooser.value = "";
  });
  return element("span", {}, chooser,
    element("button", { onclick: () => chooser.click() }, "Submit a deck…"));
}

const CONTROLS = { RDR: deckButton, TAPE: mountForm, PRT: mountForm, PCH: mountForm };

function deviceRow(device) {
  const control = CONTROLS[device.class];
  return element("tr", {}, cell(device.name, "mono"), cell(device.type), cell(element("span")),
    cell("", "mono"), cell(control ? control(device) : ""));
}

export function showDevices({ devices }) {
  const rows = byId("device-rows");
  keepChildren(rows, devices, (device) => [device.name, device.type], deviceRow);
  devices.forEach((device, at) => {
    const [, , state, medium] = rows.children[at].cells;
    setLamp(state.firstChild, ["busy", "pending"].find((flag) => device[flag]) || "idle");
    medium.textContent = device.description;
  });
}

export async function showPrinter({ devices }) {
  const choice = byId("printer-choice");
  const pane = byId("printout");
  const printers = devices.filter((device) => device.class === "PRT");
  keepChildren(choice, printers, (printer) => printer.name,
    (printer) => element("option", { value: printer.name }, `${printer.name} (${printer.type})`));
  const text = choice.value
    ? await call(`printout?device=${choice.value}`).then((r) => r.text(), (error) => error.message)
    : "There is no printer.";
  const paged = text.replace(/\f/g, `\n${"┄".repeat(132)}\n`);
  if (pane.textContent !== paged) {
    followingEnd(pane, () => pane.replaceChildren(paged));
  }
}

function moduleRow({ name, summary }, position) {
  const unload = element("button", { onclick: () => run(`rmmod ${name}`) }, "Unload");
  return element("tr", {}, cell(name, "mono"), cell(summary), cell(position ? unload : ""));
}

export function showModules({ modules }) {
  keepChildren(byId("module-rows"), modules, (module) => module.name, moduleRow);
}

onSubmit(byId("module-form"), ({ module }) => run(`ldmod ${module.value}`));

const DUMP_BYTES = 1024;
const ROW_BYTES = 16;
let dumpAddress = "0";

function dump({ address, bytes }) {
  return bytes.match(new RegExp(`.{1,${2 * ROW_BYTES}}`, "g")).map((digits, row) => [
    (parseInt(address, 16) + row * ROW_BYTES).toString(16).toUpperCase().padStart(8, "0"),
    digits.match(/.{1,8}/g).join(" "),
    fromHex(digits).map((code) => toText(code, "·")).join(""),
  ].join("   ")).join("\n");
}

export async function showStorage() {
  const text = await call(`storage?address=${dumpAddress}&length=${DUMP_BYTES}`)
    .then(async (response) => dump(await response.json()), (error) => error.message);
  if (byId("storage-dump").textContent !== text) {
    byId("storage-dump").textContent = text;
  }
}

onSubmit(byId("storage-form"), ({ address }) => {
  dumpAddress = address.value;
  showStorage();
});
