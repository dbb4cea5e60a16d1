// Runs the visitor's algorithm inside sandbox.html. The block keeps these names apart from the algorithm's own.
{
  /** The scenario, from the numbers that src/app/document/algorithm.rs writes. @param {Float64Array} numbers */
  const problemOf = (numbers) => {
    let place = 0;
    const next = () => numbers[place++];
    const list = (/** @type {number} */ length) => {
      const values = [];
      while (values.length < length) values.push(next());
      return values;
    };
    const known = (/** @type {number} */ value) => (Number.isNaN(value) ? null : value);
    const [resources, budget, handoverPrice] = list(3);
    const servers = Array.from({ length: next() }, () => ({ capacity: list(resources), price: next() }));
    const users = Array.from({ length: next() }, () => {
      const demand = list(resources);
      const [count, previous] = list(2);
      const reach = list(next());
      return { demand, count, previous: known(previous), reach, distances: list(reach.length).map(known) };
    });
    return { servers, users, budget, handoverPrice };
  };

  const asScript = (/** @type {string} */ code) => code.replace(/^export (default )?/gm, "");

  /** The code is read afresh for each scenario. @param {string} code */
  const allocateIn = (code) => {
    const ending = `;typeof allocate === "function" ? allocate : undefined\n//# sourceURL=algorithm.js`;
    return (0, eval)(`${asScript(code)}\n${ending}`);
  };

  /** Parses without running. @param {string} script */
  const syntaxErrorIn = (script) => {
    try {
      return (0, eval)(`throw 0;${script}`);
    } catch (error) {
      return error instanceof SyntaxError ? error.message : undefined;
    }
  };

  /** Browsers differ on the line of a syntax error in `eval`. It ends the shortest start of the code that has that error. @param {string} code */
  const lineOfMistake = (code) => {
    const lines = asScript(code).split("\n");
    const message = syntaxErrorIn(asScript(code));
    if (!message) return undefined;
    // A start that is merely cut short fails in another way when something follows it.
    const hasIt = (/** @type {number} */ count) => ["", "\n@"].every((rest) => syntaxErrorIn(lines.slice(0, count).join("\n") + rest) === message);
    let [without, within] = [0, lines.length];
    while (within - without > 1) {
      const middle = (without + within) >> 1;
      if (hasIt(middle)) within = middle;
      else without = middle;
    }
    return within;
  };

  /** A value as `console.log` shows it. @param {unknown} value */
  const textOf = (value) => {
    if (typeof value !== "object" || value === null || value instanceof Error) return String(value);
    const plain = (/** @type {string} */ _key, /** @type {unknown} */ part) => {
      if (part instanceof Map || part instanceof Set) return [...part];
      if (ArrayBuffer.isView(part)) return Object.values(part);
      // JSON would show an unlimited budget as null.
      return typeof part === "bigint" || (typeof part === "number" && !Number.isFinite(part)) ? String(part) : part;
    };
    try {
      return JSON.stringify(value, plain);
    } catch {
      return "[an object that cannot be shown]";
    }
  };

  /** @param {MessagePort} page */
  const serve = (page) => {
    let room = { lines: 0, characters: 0 };
    // Each line is sent at once, so that an endless loop's lines arrive too.
    const print = (/** @type {unknown[]} */ ...values) => {
      if (room.lines-- > 0) page.postMessage({ printed: values.map(textOf).join(" ").slice(0, room.characters) });
    };
    Object.assign(console, { log: print, info: print, debug: print, warn: print, error: print });

    /** @param {unknown} error @param {number} [reportedLine] */
    const fail = (error, reportedLine) => {
      const stack = error instanceof Error ? String(error.stack) : "";
      // WebKit's stack has no lines for evaluated code, but its errors have their own.
      const line = stack.match(/algorithm\.js:(\d+)/)?.[1] ?? reportedLine ?? Object(error).line;
      page.postMessage({ error: String(error), line: Number(line) });
    };

    /** @param {unknown} answer @param {number} started */
    const reply = (answer, started) => {
      const seconds = (performance.now() - started) / 1000;
      if (!Array.isArray(answer) && !ArrayBuffer.isView(answer)) return fail("allocate must return an array, with an entry for each user");
      const entries = Array.from(/** @type {unknown[]} */ (answer));
      const numberOf = (/** @type {unknown} */ value) => (typeof value === "number" ? value : NaN);
      /** @returns {entry is unknown[][]} */
      const isSplit = (/** @type {unknown} */ entry) => Array.isArray(entry) && entry.every(Array.isArray);
      const whole = entries.map((entry) => (entry === null || isSplit(entry) ? -1 : numberOf(entry)));
      const shares = entries.flatMap((entry, user) => (isSplit(entry) ? entry.flatMap(([server, people]) => [user, numberOf(server), numberOf(people)]) : []));
      page.postMessage({ answer: Float64Array.from(whole), shares: Float64Array.from(shares), seconds });
    };

    // For what a timer throws. Other errors are caught, since in WebKit this event says only "Script error."
    self.addEventListener("error", (event) => {
      event.preventDefault();
      fail(event.error ?? event.message, event.lineno);
    });

    /** @param {string} code @param {Float64Array} numbers */
    const run = (code, numbers) => {
      const [allocate, problem] = [allocateIn(code), problemOf(numbers)];
      if (!allocate) return fail("The code must define function allocate({ servers, users })");
      const started = performance.now();
      const answer = allocate(problem);
      if (answer instanceof Promise) answer.then((settled) => reply(settled, started), fail);
      else reply(answer, started);
    };
    page.onmessage = ({ data: [code, numbers, lines, characters] }) => {
      room = { lines, characters };
      try {
        run(code, numbers);
      } catch (error) {
        fail(error, lineOfMistake(code) ?? Object(error).lineNumber);
      }
    };
    page.postMessage("ready");
  };

  addEventListener("message", ({ ports }) => serve(ports[0]), { once: true });
}
