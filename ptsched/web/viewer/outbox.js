// The visitor's commands on their way to Python. Each is carried out once, and in order.

/**
 * @typedef {{ kind: string, [detail: string]: unknown }} Command
 * @typedef {{ token: string, done: number }} Receipt `token` changes when other jobs are opened
 */

const PATIENCE = 3000; // milliseconds, after which a message may have been lost

export class Outbox {
  /**
   * Those that Python has yet to confirm. Streamlit may merge two messages, so each holds all.
   * @type {Command[]}
   */
  pending = [];
  #retry = 0;
  #receipt;
  #send;

  /**
   * @param {Receipt} receipt
   * @param {(event: unknown) => void} send
   */
  constructor(receipt, send) {
    this.#receipt = receipt;
    this.#send = send;
  }

  /** @param {Command} command */
  post(command) {
    this.pending.push(command);
    // A key that is held down must not start a run of the page for each repeat.
    if (this.pending.length === 1) this.#flush();
  }

  /** @param {Receipt} receipt */
  confirm(receipt) {
    const same = receipt.token === this.#receipt.token;
    this.pending = same ? this.pending.slice(receipt.done - this.#receipt.done) : [];
    this.#receipt = receipt;
    if (this.pending.length) this.#flush();
    else this.stop();
  }

  stop() {
    clearTimeout(this.#retry);
  }

  #flush(patience = PATIENCE) {
    clearTimeout(this.#retry);
    this.#retry = setTimeout(() => this.#flush(2 * patience), patience);
    this.#send({ ...this.#receipt, commands: this.pending });
  }
}
