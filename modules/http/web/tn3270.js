// The client's side of tn3270 (RFC 1576), over the server's relay to the console port.
import { call } from "./common.js";
import { fromHex } from "./ebcdic.js";

const [EOR, SE, SB, WILL, DO, IAC] = [239, 240, 250, 251, 253, 255];
const TERMINAL_TYPE = 24;
const IS = 0;

export class Tn3270 {
  constructor(terminalType, onRecord, onClosed) {
    Object.assign(this, { terminalType, onRecord, onClosed });
    this.number = null;
    this.sending = Promise.resolve();
    this.parser = this.parse();
    this.parser.next();
    this.events = new EventSource("api/terminal");
    this.events.addEventListener("error", () => this.close());
    this.events.addEventListener("message", ({ data }) => {
      if (this.number === null) {
        this.number = data;
      } else {
        fromHex(data).forEach((byte) => this.parser.next(byte));
      }
    });
  }

  close() {
    if (this.onClosed) {
      this.events.close();
      const { onClosed } = this;
      this.onClosed = null;
      onClosed();
    }
  }

  sendRecord(record) {
    this.send([...record.flatMap((byte) => byte === IAC ? [IAC, IAC] : [byte]), IAC, EOR]);
  }

  // One request at a time, so that they arrive in order.
  send(bytes) {
    this.sending = this.sending
      .then(() => call(`terminal?number=${this.number}`, Uint8Array.from(bytes)))
      .catch(() => this.close());
  }

  // Takes a byte at each yield. The server asks only for what a 3270 needs, so all is agreed to.
  * parse() {
    let record = [];
    for (;;) {
      const byte = yield;
      const command = byte === IAC ? yield : IAC;
      if (command === IAC) {
        record.push(byte);
      } else if (command === DO || command === WILL) {
        this.send([IAC, command === DO ? WILL : DO, yield]);
      } else if (command === SE) {
        const name = new TextEncoder().encode(this.terminalType);
        this.send([IAC, SB, TERMINAL_TYPE, IS, ...name, IAC, SE]);
        record = [];
      } else if (command === EOR) {
        this.onRecord(record);
        record = [];
      }
    }
  }
}
