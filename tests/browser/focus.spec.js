// Whenever a task, a mode or a dialog ends, or a button goes, the keyboard's focus goes somewhere near.
import { EXAMPLE, NOWHERE, expect, test } from "./fixtures.js";

test("Done, the close button and Escape each return the focus to the task's door", async ({ example: app, page }) => {
  for (const title of ["Compare", "Try it yourself", "Step through", "Trade-off curve"]) {
    for (const leave of [() => app.button("Done").press("Enter"), () => app.button("Close this task").press("Enter"), () => page.keyboard.press("Escape")]) {
      await app.panel(title);
      await expect(page.getByTestId("task")).toBeFocused();
      await leave();
      await expect(app.door(title)).toBeFocused();
      await expect(page.getByTestId("mode")).toBeHidden();
    }
  }
});

test("a mode that is left from the map leaves the focus there", async ({ example: app, page }) => {
  await app.panel("Step through");
  await app.map.press("Escape");
  await expect(page.getByTestId("task")).toBeHidden();
  await expect(app.map).toBeFocused();
});

test("a button that goes or is disabled hands the focus to the map", async ({ example: app, page }) => {
  const pressed = async (name) => {
    await app.button(name).press("Enter");
    await expect(app.map, name).toBeFocused();
  };
  await pressed("Hide this tip");
  await app.map.press("s");
  await pressed("Select nothing");
  await app.pick({ "broken.json": "{" });
  await pressed("Dismiss");
  await app.drag(EXAMPLE.users[10], NOWHERE);
  await page.getByTestId("undo").click();
  await pressed("Redo");
});

test("a dialog returns the focus to its button", async ({ app, page }) => {
  await app.open();
  const help = "How it works, and shortcuts";
  for (const [opener, open] of [[app.button("Share a link"), () => app.button("Share a link").press("Enter")], [app.door(help), () => app.panel(help)]]) {
    for (const close of [() => app.button("Close").press("Enter"), () => page.keyboard.press("Escape")]) {
      await open();
      await expect(page.getByRole("dialog")).toBeVisible();
      await close();
      await expect(opener).toBeFocused();
    }
  }
});
