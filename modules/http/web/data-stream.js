// The 3270 data stream: the host's commands and orders, and the display's answers (GA23-0059).
import {
  COLUMNS, DisplayBuffer, MODIFIED, PROTECTED, ROWS, SIZE, emptyCell, next,
} from "./display-buffer.js";

const COMMAND = {
  write: 0xf1, eraseWrite: 0xf5, eraseWriteAlternate: 0x7e, eraseAllUnprotected: 0x6f,
  writeStructuredField: 0xf3, readBuffer: 0xf2, readModified: 0xf6,
};
const ORDER = {
  programTab: 0x05, graphicEscape: 0x08, setBufferAddress: 0x11, eraseUnprotected: 0x12,
  insertCursor: 0x13, startField: 0x1d, setAttribute: 0x28, startFieldExtended: 0x29,
  modifyField: 0x2c, repeat: 0x3c,
};
const STRUCTURED_FIELD = { readPartition: 0x01, eraseReset: 0x03, outbound: 0x40 };
const ATTRIBUTE_NAMES = { 0xc0: "attribute", 0x41: "highlight", 0x42: "colour" };
const RESTORE_KEYBOARD = 0x02;
const RESET_MODIFIED = 0x01;

// The only alternate character set is not built in, so its characters show as a middle dot.
const SUBSTITUTE = 0xb3;

const NO_AID = 0x60;
const STRUCTURED_FIELD_AID = 0x88;
const SHORT_READ_AIDS = { Clear: 0x6d, PA1: 0x6c, PA2: 0x6e, PA3: 0x6b };

// Six bits as a printable character: a letter or digit where there is one with those bits.
function sixBitCode(value) {
  const digit = value & 0xf;
  return value | ((digit >= 1 && digit <= 9 && value !== 0x21) || value === 0x30 ? 0xc0 : 0x40);
}

const programFunctionAid = (at) => [`PF${at + 1}`, sixBitCode(at < 12 ? 0x31 + at : at - 11)];

export const AIDS = {
  ...Object.fromEntries(Array.from({ length: 24 }, (_, at) => programFunctionAid(at))),
  Enter: 0x7d,
  ...SHORT_READ_AIDS,
};

const encodeAddress = (address) => [sixBitCode(address >> 6), sixBitCode(address & 0x3f)];
const halfword = (value) => [value >> 8, value & 0xff];

function queryReplies() {
  const size = [...halfword(COLUMNS), ...halfword(ROWS)];
  const colours = [0xf1, 0xf2, 0xf3, 0xf4, 0xf5, 0xf6, 0xf7];
  const replies = {
    usableArea: [0x81, 1, 0, ...size, 0, 0, 1, 0, 96, 0, 1, 0, 96, 9, 16, ...halfword(SIZE)],
    colour: [0x86, 0, 8, 0, 0xf4, ...colours.flatMap((colour) => [colour, colour])],
    highlighting: [0x87, 3, 0, 0xf0, 0xf2, 0xf2, 0xf4, 0xf4],
    implicitPartition: [0xa6, 0, 0, 11, 1, 0, ...size, ...size],
  };
  const summary = [0x80, 0x80, ...Object.values(replies).map((reply) => reply[0])];
  return [summary, ...Object.values(replies)]
    .flatMap((reply) => [...halfword(reply.length + 3), 0x81, ...reply]);
}

// The orders and characters of one write command.
class Writer {
  constructor(buffer, bytes) {
    this.buffer = buffer;
    this.bytes = bytes;
    this.at = 0;
    this.address = buffer.cursor;
    this.style = {};
    this.afterCharacter = false;
  }

  run() {
    while (this.at < this.bytes.length) {
      const code = this.byte();
      this.obey(code);
      this.afterCharacter = code === ORDER.graphicEscape || !Object.values(ORDER).includes(code);
    }
  }

  obey(code) {
    switch (code) {
    case ORDER.setBufferAddress: this.address = this.operandAddress(); break;
    case ORDER.insertCursor: this.buffer.cursor = this.address; break;
    case ORDER.startField: this.put({ attribute: this.byte() }); break;
    case ORDER.startFieldExtended: this.put({ attribute: 0, ...this.pairs(this.byte()) }); break;
    case ORDER.modifyField: this.modifyField(this.pairs(this.byte())); break;
    case ORDER.setAttribute: this.setAttribute(); break;
    case ORDER.programTab: this.programTab(); break;
    case ORDER.repeat: this.repeat(this.operandAddress(), this.character(this.byte())); break;
    case ORDER.eraseUnprotected: this.eraseUnprotected(this.operandAddress()); break;
    default: this.put(this.character(code));
    }
  }

  byte() {
    return this.bytes[this.at++] || 0;
  }

  operandAddress() {
    const [high, low] = [this.byte(), this.byte()];
    return (high < 0x40 ? high << 8 | low : (high & 0x3f) << 6 | low & 0x3f) % SIZE;
  }

  pairs(count) {
    const pairs = Array.from({ length: count }, () => [ATTRIBUTE_NAMES[this.byte()], this.byte()]);
    return Object.fromEntries(pairs.filter(([name]) => name));
  }

  character(code) {
    if (code === ORDER.graphicEscape) {
      this.byte();
      return { ...this.style, code: SUBSTITUTE };
    }
    return { ...this.style, code };
  }

  put(cell) {
    this.buffer.cells[this.address] = { ...emptyCell(), ...cell };
    this.address = next(this.address);
  }

  modifyField(changes) {
    if (this.buffer.isField(this.address)) {
      this.put({ ...this.buffer.cells[this.address], ...changes });
    }
  }

  setAttribute() {
    const resets = !this.bytes[this.at];
    const changes = this.pairs(1);
    this.style = resets ? {} : { ...this.style, ...changes, attribute: null };
  }

  programTab() {
    for (const address of this.afterCharacter ? this.buffer.restOfField(this.address) : []) {
      this.buffer.cells[address] = emptyCell();
    }
    const found = this.buffer.inputField(this.address);
    this.address = found > this.address ? found : 0;
  }

  repeat(stop, cell) {
    do {
      this.put(cell);
    } while (this.address !== stop);
  }

  eraseUnprotected(stop) {
    this.buffer.eraseUnprotected(this.address, stop);
    this.address = stop;
  }
}

export class Display {
  // `send` takes a record for the host.
  constructor(send) {
    this.send = send;
    this.buffer = new DisplayBuffer();
    this.restoreKeyboard();
  }

  restoreKeyboard() {
    this.aid = NO_AID;
    this.locked = false;
  }

  pressAttention(key) {
    this.aid = AIDS[key];
    this.locked = true;
    if (key === "Clear") {
      this.buffer.erase();
    }
    this.readModified();
  }

  receive([command, ...data]) {
    switch (command) {
    case COMMAND.eraseWrite:
    case COMMAND.eraseWriteAlternate:
      this.buffer.erase();
      this.write(data);
      break;
    case COMMAND.write: this.write(data); break;
    case COMMAND.eraseAllUnprotected: this.eraseAllUnprotected(); break;
    case COMMAND.writeStructuredField: this.writeStructuredFields(data); break;
    case COMMAND.readBuffer: this.readBuffer(); break;
    case COMMAND.readModified: this.readModified(); break;
    }
  }

  write([control, ...orders]) {
    if (control & RESET_MODIFIED) {
      this.buffer.resetModified();
    }
    new Writer(this.buffer, orders).run();
    if (control & RESTORE_KEYBOARD) {
      this.restoreKeyboard();
    }
  }

  eraseAllUnprotected() {
    this.buffer.eraseUnprotected(0, 0);
    this.buffer.resetModified(PROTECTED);
    this.buffer.home();
    this.restoreKeyboard();
  }

  writeStructuredFields(data) {
    for (let at = 0; at + 3 <= data.length;) {
      const length = Math.max((data[at] << 8 | data[at + 1]) || data.length, 3);
      const [id, , ...operands] = data.slice(at + 2, at + length);
      const isQuery = id === STRUCTURED_FIELD.readPartition && operands[0] <= 3;
      if (isQuery) {
        this.send([STRUCTURED_FIELD_AID, ...queryReplies()]);
      } else if (id === STRUCTURED_FIELD.eraseReset) {
        this.buffer.erase();
      } else if (operands[0] !== COMMAND.writeStructuredField &&
                 [STRUCTURED_FIELD.outbound, STRUCTURED_FIELD.readPartition].includes(id)) {
        this.receive(operands);
      }
      at += length;
    }
  }

  readBuffer() {
    const bytesOf = ({ code, attribute }) =>
      attribute === null ? [code] : [ORDER.startField, sixBitCode(attribute & 0x3f)];
    const { cursor, cells } = this.buffer;
    this.send([this.aid, ...encodeAddress(cursor), ...cells.flatMap(bytesOf)]);
  }

  readModified() {
    const { buffer } = this;
    if (Object.values(SHORT_READ_AIDS).includes(this.aid)) {
      this.send([this.aid]);
      return;
    }
    const textAt = (start) =>
      buffer.restOfField(start).map((address) => buffer.cells[address].code).filter(Boolean);
    const fieldAt = (start) => [ORDER.setBufferAddress, ...encodeAddress(start), ...textAt(start)];
    const fields = buffer.fieldAddresses();
    const modified = fields.filter((address) => buffer.cells[address].attribute & MODIFIED);
    const data = fields.length ? modified.flatMap((address) => fieldAt(next(address))) : textAt(0);
    this.send([this.aid, ...encodeAddress(buffer.cursor), ...data]);
  }
}
