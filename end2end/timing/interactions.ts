// Times a search, opening a user and going back, for the benchmark, which runs the server.
import { writeFile } from "node:fs/promises";

import { expect, test, type Page } from "@playwright/test";

import { rows, searchField } from "../pages/dashboard";
import { ADA, hydrated, signIn } from "../support";

const SLOWDOWN = 4;
const ROUNDS = 3;
/** As in `src/ui/components/filters.rs`. */
const TYPING_PAUSE_MS = 160;
/** Long enough for what follows an answer, and for a late layout shift to count. */
const REST_MS = 700;

/** What ends a step: an element that matches `selector` and holds `text`. */
interface Goal {
  selector: string;
  text: string;
}

interface Timings {
  shift: number;
  shiftAfterInput: number;
  step: Promise<number>;
}

declare global {
  interface Window {
    timings: Timings;
  }
}

function watchLayoutShifts(): void {
  window.timings = { shift: 0, shiftAfterInput: 0, step: Promise.resolve(0) };
  new PerformanceObserver((list) => {
    for (const entry of list.getEntries()) {
      const shift = entry.toJSON() as { value: number; hadRecentInput: boolean };
      window.timings[shift.hadRecentInput ? "shiftAfterInput" : "shift"] += shift.value;
    }
  }).observe({ type: "layout-shift", buffered: true });
}

/** Runs in the page. Times from the next input to the frame after `goal`, less the server's time. */
function arm({ selector, text }: Goal): void {
  performance.clearResourceTimings();
  let start: number | undefined;
  for (const type of ["keydown", "click"]) {
    addEventListener(type, (event) => (start ??= event.timeStamp), { once: true, capture: true });
  }
  const waited = (end: number): number => {
    const calls = performance.getEntriesByType("resource") as PerformanceResourceTiming[];
    let [total, counted] = [0, 0];
    for (const call of calls.filter(({ name }) => name.includes("/staff/api/"))) {
      total += Math.max(0, Math.min(call.responseEnd, end) - Math.max(call.requestStart, counted));
      counted = Math.max(counted, call.responseEnd);
    }
    return total;
  };
  window.timings.step = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector(selector)?.textContent.includes(text)) return;
      observer.disconnect();
      // A task that is queued from a frame's callback runs once that frame is painted.
      requestAnimationFrame(() => {
        setTimeout(() => {
          const end = performance.now();
          resolve(end - (start ?? NaN) - waited(end));
        });
      });
    });
    observer.observe(document.body, { subtree: true, childList: true, attributes: true });
  });
}

async function timed(page: Page, goal: Goal, act: () => Promise<unknown>): Promise<number> {
  await page.waitForTimeout(REST_MS);
  await page.evaluate(arm, goal);
  await act();
  return page.evaluate(() => window.timings.step);
}

/** Goes back as the browser's button does, but from a key, so that the page sees when. */
async function goBack(page: Page): Promise<void> {
  await page.evaluate(() => {
    addEventListener("keydown", () => { history.back(); }, { once: true });
  });
  await page.keyboard.press("F9");
}

test("a search, a user and back", async ({ page, context }) => {
  await page.addInitScript(watchLayoutShifts);
  await signIn(page, ADA, "/staff/users");
  const devtools = await context.newCDPSession(page);
  await devtools.send("Emulation.setCPUThrottlingRate", { rate: SLOWDOWN });
  await page.reload();
  await hydrated(page);

  const [search, open, back]: [number[], number[], number[]] = [[], [], []];
  const searches = (process.env.TIMED_SEARCHES ?? "").split(" ");
  for (const text of Array.from({ length: ROUNDS }, () => searches).flat()) {
    const answer = await page.request.get(`/staff/users?q=${text}`);
    const path = /href="(\/staff\/users\/user_\w+)"/.exec(await answer.text())?.[1] ?? "";
    const listed = { selector: `tbody tr:first-child a[href="${path}"]`, text: "" };
    // Set without an event, so that the last letter alone starts a search, and all rows are new.
    await searchField(page).focus();
    await searchField(page).evaluate((input: HTMLInputElement, start) => {
      input.value = start;
    }, text.slice(0, -1));
    const type = () => page.keyboard.press(text.slice(-1));
    search.push((await timed(page, listed, type)) - TYPING_PAUSE_MS);

    const box = await rows(page, "Users").first().getByRole("link").first().boundingBox();
    const click = () => page.mouse.click((box?.x ?? 0) + 5, (box?.y ?? 0) + 5);
    open.push(await timed(page, { selector: "main", text: path.replace(/.*\//, "") }, click));
    back.push(await timed(page, listed, () => goBack(page)));
  }
  await page.waitForTimeout(REST_MS);
  expect([...search, ...open, ...back].filter((time) => !(time > 0))).toEqual([]);
  const steps = { "A keystroke to results": search, "A row to its page": open, Back: back };
  const shifts = await page.evaluate(() => ({ ...window.timings, step: undefined }));
  await writeFile(process.env.TIMED_OUTPUT ?? "", JSON.stringify({ steps, ...shifts }));
});
