// Opens reports in Chromium at desktop and phone widths. Usage: node browser.cjs PROGRAM
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const work = fs.mkdtempSync(path.join(os.tmpdir(), "seatbound-browser-"));
const hostile = "<img src=x onerror=alert(1)>_a_plan_with_a_very_long_name_indeed";
const hostilePlan = path.join(work, hostile + ".csv");
fs.copyFileSync("docs/tutorial/proposal.csv", hostilePlan);
const morePlans = ["second", "third"].flatMap((name) => {
  const file = path.join(work, name + ".csv");
  fs.copyFileSync(hostilePlan, file);
  return ["--plan", file];
});

const reports = [
  { args: [], headline: /50 states can expect 58 Black representatives/, figures: 10 },
  {
    args: ["--units", "data/alabama-counties.csv", "--plan", hostilePlan, "--plan", "docs/tutorial/baseline.csv",
      "--ensemble", "docs/tutorial/ensemble.csv", "--state", "AL", "--max-move", "5%"],
    headline: /^Under .*<img src=x onerror=alert\(1\)>.*, Alabama can expect/,
    figures: 5,
  },
  {
    args: ["--example", "alabama", "--covariate", "auto", "--sample", "500", "--search", "--effort", "0.05"],
    headline: /^Under the enacted plan, Alabama has 1 district more likely than not .* can expect/,
    figures: 8,
    mapped: true,
  },
  { // the widest table
    args: ["--example", "alabama", "--plan", "docs/tutorial/baseline.csv", "--plan", hostilePlan, ...morePlans,
      "--curve", "best", "--sample", "500", "--match-party", "--search", "--effort", "0.05"],
    headline: /The appendix has all 4 plans/,
    figures: 12,
  },
  { args: ["--states", "GA", "--seats", "180"], headline: /^The ceiling is about \d+ .* the main curve gives 100 /, figures: 6 },
];

// Runs in the page: returns what is clipped, overlapping, unlabelled or too small.
function faults() {
  const found = [];
  // An upright axis title reads as running into a legend that ends just above it.
  const crowds = (title, words, legend, key) =>
    words.length > 4 && title.height > 2 * title.width && /[a-z]/.test(key) && legend.top < title.top &&
    title.top - legend.bottom < 1.5 * title.width && legend.left - title.right < 2 * title.width;
  document.querySelectorAll("details").forEach((fold) => (fold.open = true));
  if (document.documentElement.scrollWidth > innerWidth) found.push("the page scrolls sideways");
  for (const cell of document.querySelectorAll("td, th")) {
    if (cell.scrollWidth > cell.clientWidth + 1) found.push(`a cell overflows: ${cell.textContent}`);
  }
  if (/--[a-z]/.test(document.querySelector(".cautions")?.textContent ?? "")) found.push("a caution names a flag");
  for (const svg of document.querySelectorAll("figure svg")) {
    if ((svg.getAttribute("aria-label") ?? "").length < 40) found.push("a figure has no text alternative");
    const frame = svg.getBoundingClientRect();
    if (frame.width < 330) found.push("a figure is too small to read");
    const texts = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
    texts.forEach(([text, a], i) => {
      if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1) {
        found.push(`clipped: ${text}`);
      }
      if (text.includes("…")) found.push(`cut short: ${text}`);
      for (const [other, b] of texts.slice(i + 1)) {
        const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
        const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
        if (across > 2 && down > 2) found.push(`overlapping: ${text} and ${other}`);
        if (crowds(a, text, b, other) || crowds(b, other, a, text)) found.push(`crowded: ${text} and ${other}`);
      }
    });
  }
  return found;
}

// The pointer must reach a district, and its figures, even over the district's number.
async function pointAtDistrict(page) {
  const map = page.locator("svg:has(.district)").first();
  const number = map.locator("text", { hasText: /^1$/ }).first();
  await number.scrollIntoViewIfNeeded();
  const box = await number.boundingBox();
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  assert.match(await map.locator(".district:hover title").textContent(), /^District 1: [\d.]+% Black/);
}

(async () => {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  });
  try {
    for (const report of reports) {
      execFileSync(process.argv[2], ["run", "--dir", path.join(work, "out"), ...report.args], { stdio: "pipe" });
      const url = pathToFileURL(path.join(work, "out", "report.html")).href;
      for (const viewport of [{ width: 1280, height: 800 }, { width: 360, height: 740 }]) {
        const page = await browser.newPage({ viewport });
        const events = [];
        page.on("console", (message) => events.push(`console: ${message.text()}`));
        page.on("pageerror", (error) => events.push(`error: ${error}`));
        page.on("request", (request) => request.url() === url || events.push(`request: ${request.url()}`));
        await page.goto(url);
        const headline = page.locator("#headline");
        assert.match(await headline.innerText(), report.headline);
        const box = await headline.boundingBox();
        assert.ok(box.y + box.height < viewport.height, "the headline is on the first screen");
        assert.equal(await page.locator("figure svg").count(), report.figures);
        assert.equal(await page.locator("img, script").count(), 0);
        assert.deepEqual(await page.evaluate(faults), []);
        if (report.mapped) await pointAtDistrict(page);
        assert.ok(!(await page.content()).includes(work), "the page shows no full path");
        assert.deepEqual(events, []);
        await page.close();
      }
    }
    console.log(`${reports.length} reports look right at two widths`);
  } finally {
    await browser.close();
    fs.rmSync(work, { recursive: true });
  }
})();
