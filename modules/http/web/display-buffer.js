// The buffer of a 3279 model 2, and what its keyboard does to it (GA23-0059).

export const ROWS = 24;
export const COLUMNS = 80;
export const SIZE = ROWS * COLUMNS;

// Bits of a field attribute
export const PROTECTED = 0x20;
export const NUMERIC = 0x10;
export const DISPLAY = 0x0c;
export const INTENSIFIED = 0x08;
export const MODIFIED = 0x01;

export const next = (address, step = 1) => (address + step + SIZE) % SIZE;

// A cell holds a character's code, or begins a field and has its attribute.
export const emptyCell = () => ({ code: 0, attribute: null, colour: 0, highlight: 0 });

export class DisplayBuffer {
  constructor() {
    this.erase();
  }

  erase() {
    this.cells = Array.from({ length: SIZE }, emptyCell);
    this.cursor = 0;
  }

  isField(address) {
    return this.cells[address].attribute !== null;
  }

  fieldAddresses() {
    return [...this.cells.keys()].filter((address) => this.isField(address));
  }

  // The cell that begins the field of an address. Null on an unformatted screen.
  fieldOf(address) {
    for (let back = 0; back < SIZE; ++back) {
      if (this.isField(next(address, -back))) {
        return this.cells[next(address, -back)];
      }
    }
    return null;
  }

  isWritable(address) {
    const field = this.fieldOf(address);
    return !this.isField(address) && !(field && field.attribute & PROTECTED);
  }

  // From an address to the end of its field, or of an unformatted screen.
  restOfField(address) {
    const end = this.fieldOf(address) ? SIZE : SIZE - address;
    const addresses = [];
    for (let at = address; addresses.length < end && !this.isField(at); at = next(at)) {
      addresses.push(at);
    }
    return addresses;
  }

  // The first position of the nearest input field after an address, or before it.
  inputField(from, step = 1) {
    for (let count = 1; count <= SIZE; ++count) {
      const address = next(from, count * step);
      if (this.isField(next(address, -1)) && this.isWritable(address)) {
        return address;
      }
    }
    return 0;
  }

  home() {
    this.cursor = this.inputField(SIZE - 1);
  }

  // Up to `to`, or all the way round.
  eraseUnprotected(from, to) {
    let address = from;
    do {
      if (this.isWritable(address)) {
        this.cells[address] = emptyCell();
      }
      address = next(address);
    } while (address !== to);
  }

  resetModified(sparing = 0) {
    for (const address of this.fieldAddresses()) {
      if (!(this.cells[address].attribute & sparing)) {
        this.cells[address].attribute &= ~MODIFIED;
      }
    }
  }

  // Replaces the codes from the cursor to the end of its field. False where it is protected.
  edit(change) {
    if (!this.isWritable(this.cursor)) {
      return false;
    }
    const addresses = this.restOfField(this.cursor);
    const codes = change(addresses.map((address) => this.cells[address].code));
    for (const [at, address] of addresses.entries()) {
      this.cells[address].code = codes[at] || 0;
    }
    const field = this.fieldOf(this.cursor);
    if (field) {
      field.attribute |= MODIFIED;
    }
    return true;
  }

  type(code, inserting) {
    const isFull = () => this.cells[this.restOfField(this.cursor).pop()].code > 0x40;
    if (!this.isWritable(this.cursor) || (inserting && isFull())) {
      return;
    }
    this.edit((codes) => [code, ...codes.slice(inserting ? 0 : 1)]);
    this.cursor = next(this.cursor);
    if (this.isField(this.cursor)) {
      const skip = PROTECTED | NUMERIC;
      const skips = (this.cells[this.cursor].attribute & skip) === skip;
      this.cursor = skips ? this.inputField(this.cursor) : next(this.cursor);
    }
  }

  deleteCharacter() {
    this.edit((codes) => codes.slice(1));
  }

  backspace() {
    if (this.isWritable(next(this.cursor, -1))) {
      this.cursor = next(this.cursor, -1);
      this.deleteCharacter();
    }
  }
}
