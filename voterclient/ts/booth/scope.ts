/**
 * Lets the booth be written as plain sequences of steps, any of which may be overtaken.
 *
 * Once a scope has ended, nothing awaited through it ever resumes. Work that was overtaken can
 * therefore neither draw a screen nor send a request.
 */
export class Scope {
  readonly #outer?: Scope;
  #hasEnded = false;

  constructor(outer?: Scope) {
    this.#outer = outer;
  }

  get isLive(): boolean {
    return !this.#hasEnded && (this.#outer?.isLive ?? true);
  }

  wait<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      promise.then(
        (value) => this.isLive && resolve(value),
        (error) => this.isLive && reject(error),
      );
    });
  }

  sleep(seconds: number): Promise<void> {
    return this.wait(new Promise((resolve) => setTimeout(resolve, 1000 * seconds)));
  }

  /** Run the tasks side by side. The first to finish or fail ends the others. */
  async first<T>(...tasks: ((scope: Scope) => Promise<T>)[]): Promise<T> {
    const inner = new Scope(this);
    try {
      return await this.wait(Promise.race(tasks.map((task) => task(inner))));
    } finally {
      inner.#hasEnded = true;
    }
  }
}

/** For a task that goes on until something else ends it. */
export function forever(): Promise<never> {
  return new Promise(() => {});
}
