/** Follows the log over a websocket, and resumes at its own cursor whenever that breaks. */
import { API, isOver, type Logged, type Row, rowOf, type Status } from "./data.ts";

export type Connection = "connecting" | "live" | "lost" | "complete" | "gone";

interface Listener {
  /** The rows follow those of the last call, with no gap or repeat, unless `onSkip` came between. */
  onUpdate(rows: Row[], status: Status): void;
  /** The feed goes on from this position; what lies before it is to be read by the page. */
  onSkip(position: number): void;
  onConnection(connection: Connection): void;
}

type Message = { entries: Logged[]; status: Status } | { rule: string };

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 15_000;
/** A dead connection may never say so. Talliers that are present are heard every few seconds. */
const SILENCE_MS = 60_000;
/** Further behind than this, catching up would download megabytes that nobody is shown. */
const LONGEST_BACKLOG = 2_000;

export class Feed {
  readonly #listener: Listener;
  #cursor: number;
  #socket: WebSocket | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #retryMs = FIRST_RETRY_MS;

  constructor(cursor: number, listener: Listener) {
    this.#cursor = cursor;
    this.#listener = listener;
    addEventListener("online", () => this.connect());
  }

  connect(): void {
    this.#hangUp();
    const url = `${location.origin.replace(/^http/, "ws")}${API}/feed?start=${this.#cursor}`;
    this.#socket = new WebSocket(url);
    this.#socket.onmessage = ({ data }) => this.#receive(JSON.parse(data) as Message);
    this.#socket.onclose = () => this.#retry();
    this.#after(SILENCE_MS, () => this.#retry());
  }

  #receive(message: Message): void {
    if ("rule" in message) {
      if (message.rule === "unknown-election") this.#end("gone");
      return;
    }
    const { entries, status } = message;
    const { election } = status;
    this.#retryMs = FIRST_RETRY_MS;
    this.#after(SILENCE_MS, () => this.connect());
    this.#listener.onConnection("live");
    if (election.size - this.#cursor > LONGEST_BACKLOG) {
      this.#cursor = election.size;
      this.#listener.onSkip(this.#cursor);
      this.connect();
      return;
    }
    this.#cursor += entries.length;
    this.#listener.onUpdate(entries.map(rowOf), status);
    if (isOver(election) && !status.proposal && this.#cursor >= election.size)
      this.#end("complete");
  }

  #retry(): void {
    this.#end("lost");
    // At random, so that a restarted portal does not meet all its observers at once.
    this.#after(this.#retryMs * (0.5 + Math.random()), () => this.connect());
    this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
  }

  #end(connection: Connection): void {
    this.#hangUp();
    this.#listener.onConnection(connection);
  }

  #hangUp(): void {
    clearTimeout(this.#timer);
    if (this.#socket) Object.assign(this.#socket, { onmessage: null, onclose: null }).close();
  }

  #after(milliseconds: number, action: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, milliseconds);
  }
}
