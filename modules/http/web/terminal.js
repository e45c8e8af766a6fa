// The 3270 in the page: its screen, keyboard and keypad.
import { byId, element, onSubmit } from "./common.js";
import { AIDS, Display } from "./data-stream.js";
import { COLUMNS, DISPLAY, INTENSIFIED, PROTECTED, emptyCell, next } from "./display-buffer.js";
import { toCode, toText } from "./ebcdic.js";
import { Tn3270 } from "./tn3270.js";

const COLOURS = {
  0xf1: "blue", 0xf2: "red", 0xf3: "pink", 0xf4: "green", 0xf5: "turquoise", 0xf6: "yellow",
  0xf7: "white",
};
const HIGHLIGHTS = { 0xf2: "reverse", 0xf4: "underscore" };

const screen = byId("terminal-screen");
let link = null;
let inserting = false;
const display = new Display((record) => link && link.sendRecord(record));
const { buffer } = display;

function baseColour(attribute) {
  const bright = (attribute & DISPLAY) === INTENSIFIED;
  return (attribute & PROTECTED ? ["blue", "white"] : ["green", "red"])[Number(bright)];
}

function appearance(cell, field, hasCursor) {
  const hidden = cell === field || (field.attribute & DISPLAY) === DISPLAY;
  const classes = [
    COLOURS[cell.colour || field.colour] || baseColour(field.attribute),
    !hidden && HIGHLIGHTS[cell.highlight || field.highlight],
    hasCursor && "cursor",
  ];
  return { text: hidden ? " " : toText(cell.code), className: classes.filter(Boolean).join(" ") };
}

function stateText() {
  if (!link) {
    return "Not connected";
  }
  const place = `${Math.floor(buffer.cursor / COLUMNS) + 1}/${buffer.cursor % COLUMNS + 1}`;
  return [place, inserting && "Insert", display.locked && "Waiting for the host; Esc resets"]
    .filter(Boolean).join(" · ");
}

// Neighbours that look alike share a span.
function draw() {
  const runs = [];
  let field = buffer.fieldOf(0) || emptyCell();
  buffer.cells.forEach((cell, address) => {
    field = buffer.isField(address) ? cell : field;
    const { text, className } = appearance(cell, field, link && address === buffer.cursor);
    if (!runs.length || runs[runs.length - 1].className !== className) {
      runs.push({ className, textContent: "" });
    }
    runs[runs.length - 1].textContent += next(address) % COLUMNS ? text : `${text}\n`;
  });
  screen.replaceChildren(...runs.map((run) => element("span", run)));
  byId("terminal-state").textContent = stateText();
  byId("terminal-switch").textContent = link ? "Disconnect" : "Connect";
}

const moveBy = (step) => () => { buffer.cursor = next(buffer.cursor, step); };
const tabBy = (step) => () => { buffer.cursor = buffer.inputField(buffer.cursor, step); };

const EDITING_KEYS = new Map(Object.entries({
  ArrowLeft: moveBy(-1),
  ArrowRight: moveBy(1),
  ArrowUp: moveBy(-COLUMNS),
  ArrowDown: moveBy(COLUMNS),
  Tab: tabBy(1),
  BackTab: tabBy(-1),
  Home: () => buffer.home(),
  Backspace: () => buffer.backspace(),
  Delete: () => buffer.deleteCharacter(),
  End: () => buffer.edit(() => []),
  Insert: () => { inserting = !inserting; },
}));

function press(key) {
  if (key === "Reset") {
    display.locked = inserting = false;
  } else if (!link || display.locked) {
    return;
  } else if (key in AIDS) {
    display.pressAttention(key);
  } else if (EDITING_KEYS.has(key)) {
    EDITING_KEYS.get(key)();
  } else if (key.length === 1 && toCode(key) !== null) {
    buffer.type(toCode(key), inserting);
  }
  draw();
}

function nameOf({ key, shiftKey }) {
  if (/^F\d+$/.test(key)) {
    return `PF${Number(key.slice(1)) + (shiftKey ? 12 : 0)}`;
  }
  return { Escape: "Reset", Pause: "Clear", Tab: shiftKey ? "BackTab" : "Tab" }[key] || key;
}

screen.addEventListener("keydown", (event) => {
  // Some keyboards report AltGr as Ctrl with Alt.
  if (link && !event.metaKey && event.ctrlKey === event.altKey) {
    event.preventDefault();
    press(nameOf(event));
  }
});

document.addEventListener("paste", (event) => {
  if (document.activeElement === screen) {
    [...event.clipboardData.getData("text")].forEach((key) => press(key === "\n" ? "Tab" : key));
  }
});

byId("terminal-keys").append(...[...Object.keys(AIDS), "Reset"].map((key) => element("button", {
  onclick() {
    press(key);
    screen.focus();
  },
}, key)));

function connect(suffix) {
  buffer.erase();
  display.restoreKeyboard();
  const receive = (record) => {
    display.receive(record);
    draw();
  };
  link = new Tn3270(`IBM-3279-2${suffix && "@"}${suffix}`, receive, () => {
    link = null;
    draw();
  });
  screen.focus();
  draw();
}

onSubmit(byId("terminal-form"), ({ suffix }) => link ? link.close() : connect(suffix.value.trim()));
draw();
