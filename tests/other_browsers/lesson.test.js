// The whole lesson, played in Firefox and WebKit.
import { test } from "node:test";
import { expect } from "@playwright/test";
import { LESSON, playOf } from "../browser/courses.js";
import { BROWSERS } from "./drivers.js";
import { isMapAtRest, pointOf, press, select, serve } from "./page.js";

const standing = () => {
  const { step, done } = document.querySelector("[data-testid=lesson-step]")?.dataset ?? {};
  return `${step} ${done}`;
};

for (const { name, program, start } of BROWSERS) {
  test(`the lesson in ${name}`, { skip: !program && "not installed", timeout: 300_000 }, async (context) => {
    const [site, browser] = [await serve(), await start(program)];
    context.after(() => browser.close().finally(site.close));
    const seen = (action) => expect.poll(() => browser.evaluate(action), { timeout: 60_000 });
    await browser.open(`${site.url}/#/lesson`);
    for (const [index, step] of LESSON.entries()) {
      await seen(standing).toBe(`${index + 1} false`);
      const { actions, result } = playOf(step);
      for (const { drag, choose, press: label } of actions) {
        if (drag) {
          await seen(isMapAtRest).toBe(true);
          await browser.drag(await browser.evaluate(pointOf, drag[0]), await browser.evaluate(pointOf, drag[1]));
        } else if (choose) await browser.evaluate(select, choose);
        else await browser.evaluate(press, label);
      }
      await seen(standing).toBe(`${index + 1} true`);
      await seen(() => document.querySelector("[data-testid=prompt]").textContent).toContain(result);
      if (index + 1 < LESSON.length) await browser.evaluate(press, "Next");
    }
  });
}
